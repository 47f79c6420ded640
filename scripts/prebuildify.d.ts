declare module 'prebuildify' {
  function prebuildify(options: object, done: (error?: Error) => void): void;
  export = prebuildify;
}
