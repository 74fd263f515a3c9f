import { createRouter } from 'gs-toolchain/web';
import { createServer } from 'node:http';
import { routes } from '../../.work/api/server.js';
import { routes as paymentRoutes } from '../../.work/payments/server.js';
import { TOKEN } from '../../support/payment.js';
import { newUser, users } from '../../support/user.js';

const service = {
  addUser: async (user) => ({ id: 1, ...user }),
  getUser: ({ id, age }) => ({ id, ...newUser, age }),
  listUsers: () => ({ users }),
};

const auth = { token: async (token) => (token === TOKEN ? { name: 'ada' } : undefined) };
const payments = paymentRoutes({ pay: async (payment) => payment }, { auth });

export default createServer(createRouter().service(routes(service)).service(payments));
