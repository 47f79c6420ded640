import type { Command } from '../command';
import { convert } from './convert';
import { info } from './info';
import { solve } from './solve';
import { spy } from './spy';

/** Every command, in the order of the help. */
export const COMMANDS: Readonly<Record<string, Command>> = { info, spy, convert, solve };
