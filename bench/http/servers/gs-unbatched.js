import { serverWith } from './gs.js';

export default serverWith({ batch: false });
