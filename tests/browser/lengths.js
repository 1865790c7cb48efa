// usage: lengths.js CHROMIUM URL
// Prints, as JSON, how long each text of an SVG picture is in the face that Chromium chooses, without being stretched to fit.
const launch = require("./launch");

function naturalLengths() {
  return [...document.querySelectorAll("text")].map(text => {
    text.removeAttribute("textLength");
    return [text.textContent, text.getComputedTextLength()];
  });
}

async function main(executablePath, url) {
  const browser = await launch(executablePath);
  const page = await browser.newPage();
  await page.goto(url);
  console.log(JSON.stringify(Object.fromEntries(await page.evaluate(naturalLengths))));
  await browser.close();
}

main(...process.argv.slice(2));
