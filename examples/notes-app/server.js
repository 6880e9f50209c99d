import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { basename, extname } from 'node:path';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

createServer(async (request, response) => {
  const name = basename(new URL(request.url, 'http://localhost').pathname) || 'index.html';
  try {
    const content = await readFile(`dist/${name}`);
    response.writeHead(200, { 'content-type': `${TYPES[extname(name)]}; charset=utf-8` }).end(content);
  } catch {
    response.writeHead(404).end();
  }
}).listen(process.env.PORT ?? 4173, '127.0.0.1');
