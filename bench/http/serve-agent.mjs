import { benchAgent } from './agent.mjs';
import { report } from './report.mjs';

report((await benchAgent(JSON.parse(process.argv[2])).serve({ host: '127.0.0.1', port: 0 })).port);
