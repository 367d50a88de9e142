/** The recordings are Joseph Gentle's editing-traces (CC BY 4.0); json-crdt-patch is by JSON Joy. */
import { existsSync } from 'node:fs';
import { readTrace } from '../examples/replay/trace.js';

const pathOf = (name) => `${process.env.RECORDINGS ?? '../shared/data'}/${name}.json.gz`;

/** A scenario for each recording that is present. All three start from an empty text. */
export const recordings = [
  { name: 'sveltecomponent', size: 19_749 },
  { name: 'clownschool_flat', size: 23_182 },
  { name: 'json-crdt-patch', size: 18_723 },
].filter(({ name }) => existsSync(pathOf(name)));

export const readRecording = (name) => readTrace(pathOf(name));
