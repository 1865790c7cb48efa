// usage: look.js CHROMIUM URL VIEW...
// For each view, ZOOM/LATITUDE/LONGITUDE, saves a screenshot and prints a line of JSON with the labels that MapLibre has drawn.
const {chromium} = require("playwright-core");

const QUIET = ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

async function drawnLabels() {
  await new Promise(done => map.once("idle", done).triggerRepaint());
  return map.queryRenderedFeatures({layers: ["names"]}).map(feature => ({id: feature.properties.id, text: feature.layer.layout["text-field"].toString()}));
}

async function main(executablePath, url, ...views) {
  const browser = await chromium.launch({executablePath, args: [...QUIET, "--enable-unsafe-swiftshader"]});
  for (const [number, view] of views.entries()) {
    const page = await browser.newPage({viewport: {width: 900, height: 600}});
    const errors = [];
    page.on("pageerror", error => errors.push(error.message));
    page.on("console", message => message.type() === "error" && errors.push(message.text()));
    await page.goto(`${url}#${view}`);
    const labels = await page.evaluate(drawnLabels);
    await page.screenshot({path: `view-${number}.png`});
    console.log(JSON.stringify({labels, errors, markup: await page.locator("body b, body img").count()}));
    await page.close();
  }
  await browser.close();
}

main(...process.argv.slice(2));
