// Serves dist to this computer alone, as a static host would: with no header but the type.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".txt": "text/plain",
};
const USUAL_PORT = 8000;

async function respond(request, response) {
  const [path] = request.url.split("?");
  const name = path.endsWith("/") ? "index.html" : basename(path);
  try {
    const contents = await readFile(new URL(`dist/${encodeURIComponent(name)}`, import.meta.url));
    response.writeHead(200, { "Content-Type": TYPES[extname(name)] }).end(contents);
  } catch {
    response.writeHead(404).end();
  }
}

/** Port 0 is any that is free. */
export function serve(port) {
  return new Promise((resolve, reject) => {
    const server = createServer(respond).on("error", reject);
    server.listen(port, "127.0.0.1", () => resolve({ server, address: `http://127.0.0.1:${server.address().port}/` }));
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { address } = await serve(Number(process.argv[2] ?? USUAL_PORT));
  console.log(`The page is at ${address}`);
}
