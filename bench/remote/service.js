// Tells its parent of each change of one dynamic value.
import { createApp, token } from 'gs-toolchain';
import { dynamic, t } from 'gs-toolchain/conf';

const app = createApp({ defaults: { 'logger.app.level': 'warn' } });
const tell = (limit) => limit.onChange(() => process.send('changed'));
app.factory(token('teller'), tell, [dynamic('limit', t.int().default(0))]);
await app.start();
process.send('ready');
