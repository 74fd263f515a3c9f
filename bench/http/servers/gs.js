import { createRouter } from 'gs-toolchain/web';
import { createServer } from 'node:http';
import { routes } from '../../.work/api/server.js';
import { newUser, users } from '../../support/user.js';

const service = {
  addUser: (user) => ({ id: 1, ...user }),
  getUser: ({ id, age }) => ({ id, ...newUser, age }),
  listUsers: () => ({ users }),
};

export default createServer(createRouter().service(routes(service)));
