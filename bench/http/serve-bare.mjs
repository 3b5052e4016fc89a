// The baseline: reads each request to its end and answers with fixed bytes.
import { createServer } from 'node:http';
import { report } from './report.mjs';

const body = Buffer.from(process.argv[2]);
const headers = { 'content-type': 'application/json', 'content-length': body.length };
const server = createServer((request, response) => {
  request.on('end', () => response.writeHead(200, headers).end(body)).resume();
});
server.listen(0, '127.0.0.1', () => report(server.address().port));
