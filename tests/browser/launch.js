// Starts Chromium, without its own traffic.
const {chromium} = require("playwright-core");

const QUIET = ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

module.exports = executablePath => chromium.launch({executablePath, args: [...QUIET, "--enable-unsafe-swiftshader"]});
