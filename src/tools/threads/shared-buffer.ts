import { TreapError } from '../../base/errors';

export function checkSharedMemory(): void {
  if (typeof SharedArrayBuffer === 'function') return;
  throw new TreapError(
    'NO_SHARED_MEMORY',
    'SharedArrayBuffer is missing. Serve the page over HTTPS with the headers "Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp".',
  );
}

export function createSharedBuffer(bytes: number): SharedArrayBuffer {
  checkSharedMemory();
  try {
    return new SharedArrayBuffer(bytes);
  } catch (cause) {
    throw new TreapError('OUT_OF_SPACE', `${bytes} bytes of shared memory are not available. Ask for fewer.`, {
      cause,
    });
  }
}
