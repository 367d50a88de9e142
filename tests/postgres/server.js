/** A throwaway PostgreSQL server on loopback, from the installed binaries, with its default durability. */
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import pg from 'pg';

const DEBIAN = '/usr/lib/postgresql';

const outputOf = (command, ...words) => spawnSync(command, words, { encoding: 'utf8' }).stdout?.trim();

function findBinaries() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folder = [
    outputOf('pg_config', '--bindir'),
    ...process.env.PATH.split(delimiter),
    ...versions.map((version) => join(DEBIAN, version, 'bin')),
  ].find((path) => path && existsSync(join(path, 'initdb')) && existsSync(join(path, 'postgres')));
  if (folder === undefined)
    throw new Error("PostgreSQL's initdb was not found. Install the server, or put it on PATH.");
  return folder;
}

/** PostgreSQL refuses to run as root. */
const unprivileged = () =>
  process.getuid?.() === 0
    ? { uid: Number(outputOf('id', '-u', 'nobody')), gid: Number(outputOf('id', '-g', 'nobody')) }
    : {};

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startPostgres() {
  const [binaries, user, port] = [findBinaries(), unprivileged(), await freePort()];
  const folder = mkdtempSync(join(tmpdir(), 'evertreap-postgres-'));
  if (user.uid !== undefined) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  const init = ['-D', folder, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'];
  await promisify(execFile)(join(binaries, 'initdb'), init, options);
  const urlOf = (database) => `postgres://postgres@127.0.0.1:${port}/${database}`;
  let server;
  let exited;
  let databases = 0;

  async function query(text) {
    const client = new pg.Client(urlOf('postgres')).on('error', () => {});
    await client.connect();
    return client.query(text).finally(() => client.end());
  }

  async function start() {
    // A server that is stopping refuses queries before it gives up its lock file.
    await exited;
    const settings = ['-D', folder, '-p', port, '-h', '127.0.0.1', '-k', ''];
    server = spawn(join(binaries, 'postgres'), settings, { ...options, stdio: 'ignore' });
    exited = once(server, 'exit');
    while (!(await query('SELECT').catch(() => false))) {
      if (server.exitCode !== null) throw new Error(`PostgreSQL ended with status ${server.exitCode}.`);
      await sleep(50);
    }
  }

  /** SIGQUIT stops it without a checkpoint, so that it recovers as from a crash. SIGINT stops it cleanly. */
  async function stop(signal = 'SIGQUIT') {
    server.kill(signal);
    await exited;
  }

  function discard() {
    server.kill('SIGQUIT');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  process.on('exit', discard);
  await start();
  return {
    query,
    start,
    stop,
    /** The URL of a new, empty database. */
    async createDatabase() {
      const name = `test${++databases}`;
      await query(`CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    async remove() {
      await stop();
      process.off('exit', discard);
      discard();
    },
  };
}
