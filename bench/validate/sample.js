// Prints how many million objects a second one library checks.
import Ajv from 'ajv';
import assert from 'node:assert/strict';
import { Reader } from '../.work/api/runtime.js';
import { readNewUser } from '../.work/api/types.js';
import { badUser, NewUser, newUser, newUserSchema } from '../support/user.js';

const fitsSchema = new Ajv().compile(newUserSchema);
// A route makes these once, and a reader for each request.
const options = { validators: {} };

/** Each gives the checked object, or `undefined`. */
const CHECKS = {
  gs(input) {
    const reader = new Reader(options);
    const user = readNewUser(input, reader);
    return reader.mistakes.length > 0 ? undefined : user;
  },
  zod: (input) => NewUser.safeParse(input).data,
  ajv: (input) => (fitsSchema(input) ? input : undefined),
};

const check = CHECKS[process.argv[2]];
assert.deepEqual({ ...check(newUser) }, newUser);
assert.equal(check(badUser), undefined);

// Inputs differ and results are kept, so that the compiler can drop none of the work.
const inputs = Array.from({ length: 1024 }, (_, n) =>
  JSON.parse(JSON.stringify({ ...newUser, name: `User ${n}`, age: n % 150 })),
);
const results = new Array(inputs.length);

function rate(milliseconds) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < milliseconds; count += inputs.length) {
    for (let n = 0; n < inputs.length; n++) results[n] = check(inputs[n]);
  }
  assert.ok(results.every(Boolean));
  return count / (performance.now() - start) / 1000;
}

rate(300);
console.log(rate(1000));
