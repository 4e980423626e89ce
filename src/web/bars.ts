import { html } from './dom.js';

export interface Bar {
  label: string;
  value: number;
  text: string;
  /** Shown on hover, where `text` is rounded. */
  exact?: string;
  isStrong?: boolean;
}

/** Fills a description list with bars that share one scale. */
export function drawBars(list: HTMLElement, bars: Bar[]): void {
  const longest = Math.max(...bars.map(({ value }) => value)) || 1;
  list.replaceChildren(
    ...bars.flatMap(({ label, value, text, exact = text, isStrong }) => [
      html('dt', {}, label),
      html(
        'dd',
        { title: exact },
        html('div', { class: isStrong ? 'bar is-strong' : 'bar', '--share': value / longest }),
        text,
      ),
    ]),
  );
}
