/** One library on one scenario, in a process of its own. It names its rows, then measures each when asked. */
const [suiteName, library, scenario] = process.argv.slice(2);
const { default: suite } = await import(`./suites/${suiteName}.js`);
const rows = await suite.run(library, JSON.parse(scenario));

process.on('message', async (work) => process.send(await rows[work]()));
process.on('disconnect', () => process.exit());
process.send(Object.keys(rows));
