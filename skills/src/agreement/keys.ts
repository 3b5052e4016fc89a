import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';

type Half = 'private' | 'public';

// What RFC 8410 puts before a key's 32 bytes.
const DER_PREFIX = { private: '302e020100300506032b657004220420', public: '302a300506032b6570032100' };
const PEM = /-----BEGIN ([A-Z ]+)-----([^-]*)-----END/;

/** A key is ASCII, so dropping all else reads a file with a BOM or in UTF-16. A variable may spell line ends as \n. */
const tidy = (text: string): string => text.replace(/[^ -~]|\\[rn]/g, '');

function parse(text: string, half: Half): KeyObject {
  const bytes = Buffer.from(PEM.exec(text)?.[2] ?? text, 'base64');
  const wrapped = bytes.toString('latin1');
  if (PEM.test(wrapped)) return parse(tidy(wrapped), half);
  const key = bytes.length === 32 ? Buffer.concat([Buffer.from(DER_PREFIX[half], 'hex'), bytes]) : bytes;
  return half === 'private'
    ? createPrivateKey({ key, format: 'der', type: 'pkcs8' })
    : createPublicKey({ key, format: 'der', type: 'spki' });
}

/** Reads an Ed25519 key from PEM, base64, or a file of either. No error repeats what was given, which may be secret. */
export function readKey(given: string, half: Half): KeyObject {
  const isFile = existsSync(given);
  const text = tidy(isFile ? readFileSync(given, 'latin1') : given).trim();
  const refuse = (problem: string): never => {
    throw new TypeError(`The ${half} key ${problem}. "swaigkit agreement keygen" makes a pair.`);
  };
  const label = PEM.exec(text)?.[1];
  if (label && label !== `${half.toUpperCase()} KEY`) refuse(`is of the wrong kind: its PEM says ${label}`);
  // Base64 decoding skips what it does not know, so a mistyped path could pass for 32 bytes of key.
  if (!label && !/^[A-Za-z\d+/ ]+={0,2}$/.test(text))
    refuse(isFile ? 'file holds neither PEM nor base64' : 'is not PEM, base64 or the path of a file that exists');
  if (!label && /^[^=]{43}$/.test(text))
    refuse('is not the path of a file that exists, and as base64 it lacks its "="');
  let key: KeyObject;
  try {
    key = parse(text, half);
  } catch {
    return refuse(isFile || label ? `is not an Ed25519 ${half} key` : 'is neither a key nor a file that exists');
  }
  return key.asymmetricKeyType === 'ed25519' ? key : refuse(`is ${key.asymmetricKeyType}, and must be Ed25519`);
}
