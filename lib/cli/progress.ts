import type { Progress } from '../io';
import { printableText } from '../show/caption';

const BAR_WIDTH = 24;
const MILLISECONDS_APART = 80;
const CLEAR_LINE = '\r\x1b[K';

/** One line of progress, on a terminal only. */
export class ProgressBar {
  private drawnAt: number | undefined;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  draw(activity: string, { bytes, totalBytes }: Progress): void {
    const time = performance.now();
    if (!this.stream.isTTY || time < (this.drawnAt ?? -Infinity) + MILLISECONDS_APART) return;
    this.drawnAt = time;
    let line = `${(bytes / 2 ** 20).toFixed(1)} MB`;
    if (totalBytes !== undefined) {
      const share = bytes / totalBytes;
      const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
      line = `${bar} ${Math.floor(100 * share)}%`;
    }
    const columns = this.stream.columns || 80;
    this.stream.write(CLEAR_LINE + `${line} ${printableText(activity)}`.slice(0, columns - 1));
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.stream.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
