// What differs when `npm run test:prebuild` runs the tests under qemu-user.
'use strict';

/** The emulator's own memory, which the system counts as the process's. */
const emulatorMegabytes = Number(process.env.NONZERO_EMULATOR_MB ?? 0);
const isEmulated = process.env.NONZERO_EMULATOR_MB !== undefined;

/** The time after which something is taken to hang. */
const patience = (milliseconds) => milliseconds * (isEmulated ? 20 : 1);

module.exports = { emulatorMegabytes, patience };
