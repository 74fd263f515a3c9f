import { createApp, logger } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { Heartbeat } from './heartbeat.js';
__IMPORT_TELEMETRY__;

const Interval = t.duration().check((milliseconds) => milliseconds > 0, 'must be positive');

const app = createApp();
__USE_TELEMETRY__;
app.provide(Heartbeat, [value('heartbeat.interval', Interval), logger('heartbeat')]).asJob();

export default app;
