// The same data and rules as payments.idl, for the peers.
import { objectSchema } from './user.js';

export const TOKEN = 'a-token-of-the-benchmark';

export const payment = {
  cents: 1250,
  at: '2030-01-31T10:00:00.000Z',
  method: { kind: 'transfer', iban: 'GB33BUKB20201555555555', due: '2030-02-28' },
};

export const badPayment = { ...payment, at: '2030-02-30T10:00:00Z' };

export const paymentSchema = objectSchema({
  cents: { type: 'integer', exclusiveMinimum: 0 },
  at: { type: 'string', format: 'date-time' },
  method: {
    oneOf: [
      objectSchema({
        kind: { const: 'card' },
        last4: { type: 'string', minLength: 4, maxLength: 4 },
      }),
      objectSchema({
        kind: { const: 'transfer' },
        iban: { type: 'string' },
        due: { type: 'string', format: 'date' },
      }),
    ],
  },
});
