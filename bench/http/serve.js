// Runs one server. With a folder that holds key.pem and cert.pem, its listener is served over TLS.
import fs from 'node:fs';
import https from 'node:https';
import path from 'node:path';

const [name, tlsFolder] = process.argv.slice(2);
const { default: plain } = await import(`./servers/${name}.js`);
const pem = (file) => fs.readFileSync(path.join(tlsFolder, file));
const server = tlsFolder
  ? https.createServer(
      { key: pem('key.pem'), cert: pem('cert.pem') },
      plain.listeners('request')[0],
    )
  : plain;
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', () => process.send(process.cpuUsage()));
process.on('disconnect', () => process.exit());
