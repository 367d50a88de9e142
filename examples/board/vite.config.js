// Two examples that run at once would overwrite each other's prebundled dependencies in Vite's default folder.
export default { cacheDir: '../../node_modules/.vite/board' };
