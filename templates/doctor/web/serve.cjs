const { readFileSync } = require('node:fs');

const server = require('node:http').createServer((_, reply) => reply.setHeader('content-type', 'text/html').end(readFileSync('index.html')));
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
