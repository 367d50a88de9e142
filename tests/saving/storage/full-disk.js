/** Saves two states to one LevelDB before and after a write that is cut off, as on a full disk. */
import { rejects } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { ClassicLevel } from 'classic-level';
import { levelBackend, openStorage } from 'evertreap/storage';

const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${process.pid}`, `--fsize=${bytes}:`]);

const db = new ClassicLevel(process.argv[2]);
const open = (part) => openStorage(levelBackend(db.sublevel(part), { sync: true }));
const [large, small] = [await open('large'), await open('small')];
await large.save('before');
limitFiles(20_000);
await rejects(large.save('x'.repeat(100_000)), { code: 'LEVEL_IO_ERROR' });
limitFiles(1);
await rejects(large.save('still full'), { code: 'LEVEL_IO_ERROR' });
limitFiles('unlimited');
await small.save('after');
await large.save('after');
await db.close();
