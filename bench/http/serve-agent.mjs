import { benchAgent } from './agent.mjs';

const { port } = await benchAgent(JSON.parse(process.argv[2])).serve({ host: '127.0.0.1', port: 0 });
process.on('message', () => process.send({ rss: process.memoryUsage.rss() }));
process.on('disconnect', () => process.exit());
process.send({ port });
