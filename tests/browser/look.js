// usage: look.js CHROMIUM URL NAME SCALE VIEW...
// For each view, ZOOM/LATITUDE/LONGITUDE, saves NAME-NUMBER.png with SCALE pixels to a unit, and prints a line of JSON with the labels that MapLibre has drawn.
const launch = require("./launch");

async function drawnLabels() {
  await new Promise(done => map.once("idle", done).triggerRepaint());
  return map.queryRenderedFeatures({layers: ["names"]}).map(feature => ({id: feature.properties.id, text: feature.layer.layout["text-field"].toString()}));
}

async function main(executablePath, url, name, scale, ...views) {
  const browser = await launch(executablePath);
  for (const [number, view] of views.entries()) {
    const page = await browser.newPage({viewport: {width: 900, height: 600}, deviceScaleFactor: Number(scale)});
    const errors = [];
    page.on("pageerror", error => errors.push(error.message));
    page.on("console", message => message.type() === "error" && errors.push(message.text()));
    await page.goto(`${url}#${view}`);
    const labels = await page.evaluate(drawnLabels);
    await page.screenshot({path: `${name}-${number}.png`});
    console.log(JSON.stringify({labels, errors, markup: await page.locator("body b, body img").count()}));
    await page.close();
  }
  await browser.close();
}

main(...process.argv.slice(2));
