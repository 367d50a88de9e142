import { readFileSync } from 'node:fs';

/** Names each module as it is imported, and not after its folder. */
function nameModules(app) {
  app.converter.on('resolveBegin', ({ project }) => {
    for (const module of project.children) {
      module.name = module.name === 'index' ? 'evertreap' : module.name.replace(/^\w+/, 'evertreap');
    }
  });
}

export default {
  entryPoints: Object.values(JSON.parse(readFileSync('entry-points.json', 'utf8'))),
  out: 'api-reference',
  plugin: [nameModules],
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  // The type checker has a command of its own.
  skipErrorChecking: true,
  treatWarningsAsErrors: true,
  // Helper types stay unexported, so that they are no part of the API.
  validation: { notExported: false },
};
