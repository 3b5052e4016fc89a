// PEER_PYTHON names a Python that has `signalwire-sdk[search]` installed, and NLTK_DATA its punkt and stop-word data.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: 1 << 28 };

export const PEER = [process.env.PEER_PYTHON ?? 'python3', at('peer.py')];
export const peer = (...args) => execFileSync(PEER[0], [PEER[1], ...args], options);
export const ours = (...args) => execFileSync(process.execPath, [at('../../dist/sw-search.js'), ...args], options);
