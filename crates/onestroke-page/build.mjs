// Joins the engine, the scripts and the style into one file. scripts/build-page runs it.

import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const LIMIT = 3 * 2 ** 20;

const path = (/** @type {string} */ relative) => fileURLToPath(new URL(relative, import.meta.url));

/**
 * @param {string} entry
 * @param {Record<string, string>} constants
 */
function bundle(entry, constants = {}) {
  const define = Object.entries(constants).map(([name, text]) => [name, JSON.stringify(text)]);
  const { outputFiles } = buildSync({
    entryPoints: [path(`web/${entry}`)],
    alias: { "#bindings": path("../../target/page/bindings/onestroke_page.js") },
    define: Object.fromEntries(define),
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

const hash = (/** @type {string} */ text) =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const engine = readFileSync(path("../../target/page/bindings/onestroke_page_bg.wasm"));
const style = bundle("style.css");
const script = bundle("main.js", {
  ENGINE: gzipSync(engine, { level: 9 }).toString("base64"),
  WORKER: bundle("worker.js"),
});
// The browser is to run nothing but this script, and to fetch nothing.
const policy = `default-src 'none'; script-src ${hash(script)} 'wasm-unsafe-eval'; style-src ${hash(style)}; worker-src blob:; img-src data:`;

/** @type {Record<string, string>} */
const parts = { policy, style, script };
const page = readFileSync(path("web/index.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
const size = Buffer.byteLength(page);
if (size >= LIMIT) throw new Error(`the page has ${size} bytes, and must stay under ${LIMIT}`);

const target = path("../../target/page/onestroke.html");
writeFileSync(`${target}.part`, page);
renameSync(`${target}.part`, target);
console.log(`target/page/onestroke.html: ${Math.ceil(size / 1024)} KiB`);
