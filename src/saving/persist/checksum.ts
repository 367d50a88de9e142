/** FNV-1a over UTF-16 code units. It finds accidents, not forgery. To hash several texts, pass on the last result. */
export function hashOf(text: string, start = 0x811c9dc5): number {
  let hash = start | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

export const checksumOf = (text: string, start?: number): string =>
  (hashOf(text, start) >>> 0).toString(16).padStart(8, '0');
