import { Command } from 'commander';
import { loadEnvironment, stopRequested } from './process.js';

export const serve = new Command('serve')
  .description('run the server, with the settings of the environment')
  .action(async () => {
    const stopping = stopRequested();
    const env = await loadEnvironment();
    // Loaded here, so that the other commands start without Nest.
    const { startServer } = await import('../server.js');
    const server = await startServer(env);

    console.log(`Copper is ready at ${server.url}`);
    if (env.COPPER_ROLE !== 'worker') console.log(`API reference: ${server.url}/api-docs`);
    if (!env.DATABASE_URL) console.log(`Data folder: ${env.COPPER_DATA_DIR}`);

    await stopping;
    await server.stop();
    console.log('Copper has stopped.');
  });
