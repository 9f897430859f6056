// Ends the process on a version of Node that Copper cannot run on. It is plain JavaScript without dependencies, because
// the build script also loads it, before anything is installed.
import { readFileSync } from 'node:fs';

const { engines } = /** @type {{ engines: { node: string } }} */ (
  JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'))
);
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

const isSupported = [...engines.node.matchAll(/(\^|>=)(\d+)\.(\d+)/g)].some(
  ([, operator, oldestMajor, oldestMinor]) =>
    major === Number(oldestMajor)
      ? minor >= Number(oldestMinor)
      : operator === '>=' && major > Number(oldestMajor),
);

if (!isSupported) {
  console.error(
    `Copper needs Node ${engines.node}, and this is ${process.versions.node}. Install one of those versions.`,
  );
  process.exit(2);
}
