import { useEveryShape } from './usage.js';

await useEveryShape();
console.log('every mock worked');
