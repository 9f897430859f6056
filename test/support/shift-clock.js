// Loaded into a real process before Copper, so that a test can move that process's clock by writing to a file.
import { readFileSync } from 'node:fs';
import { Clock } from '../../dist/platform/clock.js';

Clock.prototype.now = () => new Date(Date.now() + Number(readFileSync(process.env.TEST_CLOCK_FILE, 'utf8')));
