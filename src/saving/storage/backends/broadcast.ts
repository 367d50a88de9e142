/**
 * Tells other tabs and workers of a write. A browser throws a page out of its back-forward cache when a message reaches
 * one of its channels, so a page keeps none open while it is away.
 */

const openChannel = (name: string): BroadcastChannel | undefined =>
  typeof BroadcastChannel === 'undefined' ? undefined : new BroadcastChannel(name);

export function broadcast(name: string): void {
  const channel = openChannel(name);
  channel?.postMessage(null);
  channel?.close();
}

/** Calls `listener` at each broadcast, and when the page returns, having perhaps missed some. Gives what stops that. */
export function listen(name: string, listener: () => void): () => void {
  let channel: BroadcastChannel | undefined;

  function open(): void {
    channel = openChannel(name);
    channel?.addEventListener('message', () => listener());
  }

  function close(): void {
    channel?.close();
    channel = undefined;
  }

  function reopen(): void {
    if (channel !== undefined) return;
    open();
    listener();
  }

  open();
  globalThis.addEventListener?.('pagehide', close);
  globalThis.addEventListener?.('pageshow', reopen);
  return () => {
    close();
    globalThis.removeEventListener?.('pagehide', close);
    globalThis.removeEventListener?.('pageshow', reopen);
  };
}
