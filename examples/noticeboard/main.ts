import { createApp, HttpHandler, logger } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import os from 'node:os';
import path from 'node:path';
import { Board } from './board.js';
import { createSite } from './site.js';

const app = createApp({ defaults: { uploads: path.join(os.tmpdir(), 'noticeboard') } });
app.provide(Board, []);
app.factory(HttpHandler, createSite, [Board, value('uploads', t.string()), logger('http')]);

await app.run();
