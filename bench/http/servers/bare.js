// Plain node:http: it parses and answers, but neither routes nor validates.
import { createServer } from 'node:http';

export default createServer((req, res) => {
  const chunks = [];
  req.on('data', (chunk) => chunks.push(chunk));
  req.on('end', () => {
    const text = JSON.stringify({ id: 1, ...JSON.parse(Buffer.concat(chunks).toString()) });
    res.writeHead(200, {
      'content-type': 'application/json',
      'content-length': Buffer.byteLength(text),
    });
    res.end(text);
  });
});
