// Preloaded into all that a page of the manual runs. A server gets a free port on loopback and does not keep its
// process alive, and a process can connect only to its own servers.
const { Server, Socket } = require('node:net');

const ownPorts = new Set();
const { listen } = Server.prototype;
const { connect } = Socket.prototype;

Server.prototype.listen = function (...args) {
  this.prependOnceListener('listening', () => ownPorts.add(this.address().port));
  this.on('connection', (socket) => socket.unref());
  return listen.call(this, 0, '127.0.0.1', ...args.filter((arg) => typeof arg === 'function')).unref();
};

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const { port, host } = typeof first === 'object' ? first : { port: first, host: second };
  const local = typeof host !== 'string' || host === 'localhost' || host === '127.0.0.1';
  if (local && ownPorts.has(Number(port))) return connect.apply(this, args);
  const refusal = new Error(`The manual's code may not connect to ${host}:${port}. Mark the block needs-service.`);
  // While it is connecting, a socket holds back what is written to it.
  this.connecting = true;
  process.nextTick(() => this.destroy(refusal));
  return this;
};
