import { type Cipher, createCipheriv } from 'node:crypto';

export const BLOCK = 16;

/** XORs the block of `source` that starts at `sourceAt` into the one of `target` at `at`. */
function xorBlock(target: Buffer, at: number, source: Buffer, sourceAt: number): void {
  for (let byte = 0; byte < BLOCK; byte++) (target[at + byte] as number) ^= source[sourceAt + byte] as number;
}

/** Any other length would need the standard's padding, and would leave the open ciphers out of step. */
function needWholeBlocks({ byteLength: length }: ArrayBufferView): void {
  if (length === 0 || length % BLOCK !== 0)
    throw new RangeError(`This CMAC takes one or more whole blocks of ${BLOCK} bytes, not ${length} bytes.`);
}

/**
 * AES-256-CMAC (NIST SP 800-38B) of messages that are whole blocks. Messages that differ only in their last block are
 * done together. The ciphers are kept open, because making one costs several times as much as using it.
 */
export class Cmac {
  private readonly ecb: Cipher;
  private readonly cbc: Cipher;
  /** The latest output of `cbc`, whose last block it will chain into the next input. */
  private chain: Buffer = Buffer.alloc(BLOCK);
  private readonly subkey: Buffer;
  /** Room to work in, since making a typed array costs as much as using a cipher. */
  private blocks = new Int32Array(0);
  private readonly mask = new Int32Array(BLOCK / 4);
  private readonly maskBytes = new Uint8Array(this.mask.buffer);

  constructor(key: Buffer) {
    this.ecb = createCipheriv('aes-256-ecb', key, null).setAutoPadding(false);
    this.cbc = createCipheriv('aes-256-cbc', key, this.chain).setAutoPadding(false);
    // The standard's K1: the encrypted zero block, doubled in GF(2^128).
    const doubled = BigInt(`0x${this.ecb.update(Buffer.alloc(BLOCK)).toString('hex')}`) << 1n;
    const reduced = doubled >> 128n ? doubled ^ ((1n << 128n) | 0x87n) : doubled;
    this.subkey = Buffer.from(reduced.toString(16).padStart(BLOCK * 2, '0'), 'hex');
  }

  /** The tag of `message` in hex. `message` is overwritten. */
  tag(message: Buffer): string {
    needWholeBlocks(message);
    xorBlock(message, message.length - BLOCK, this.subkey, 0);
    this.absorb(message);
    return this.chain.toString('hex', message.length - BLOCK);
  }

  /** In hex, one tag for each block of `endings`: that of `start` followed by the block. `start` is overwritten. */
  tags(start: Buffer, endings: Int32Array): string {
    needWholeBlocks(start);
    this.absorb(start);
    if (this.blocks.length !== endings.length) this.blocks = new Int32Array(endings.length);
    const { blocks, mask, maskBytes, chain, subkey } = this;
    for (let byte = 0; byte < BLOCK; byte++)
      maskBytes[byte] = (chain[start.length - BLOCK + byte] as number) ^ (subkey[byte] as number);
    for (let word = 0; word < blocks.length; word++)
      blocks[word] = (endings[word] as number) ^ (mask[word & 3] as number);
    needWholeBlocks(blocks);
    return this.ecb.update(blocks).toString('hex');
  }

  private absorb(blocks: Buffer): void {
    // Cancelling what the cipher chains in starts this message from a zero IV, as CMAC requires.
    xorBlock(blocks, 0, this.chain, this.chain.length - BLOCK);
    this.chain = this.cbc.update(blocks);
  }
}
