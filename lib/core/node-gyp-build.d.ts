declare module 'node-gyp-build' {
  /** Loads the binary under `packageRoot` that suits this platform. */
  export default function load(packageRoot: string): unknown;
}
