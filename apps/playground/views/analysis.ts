/** The view of where a scheme is linearly stable, and of the equations that it solves. */
import { range } from '../../../common/collections.ts';
import { ParameterValues } from '../scheme/parameters.ts';
import { chapter } from '../ui/chapter.ts';
import { chart, type Plot, type Point } from '../ui/chart.ts';
import { slider, toolbar } from '../ui/controls.ts';
import { fill, h, whenInputPauses } from '../ui/dom.ts';
import { notice, outlet, sentence } from '../ui/outlet.ts';
import { type Reading, readings } from '../ui/readings.ts';
import { Background, wasCancelled } from '../worker/client.ts';
import type { Summary } from '../worker/scheme.ts';
import type { Stability } from '../worker/stability.ts';
import type { View } from './view.ts';

const VISCOSITY = { least: 1e-4, most: 1, initial: 0.01, logarithmic: true };
const SPEED = { least: 0, most: 0.6, initial: 0.1 };
/** Three to a decade, from the highest down. */
const VISCOSITIES = range(13).map((index) => 10 ** (-index / 3));

const spell = (vector: readonly number[]): string =>
  `(${vector.map((component) => Number(component.toFixed(2))).join(', ')})`.replaceAll('-', '−');

function regionPlot(limits: readonly Point[], chosen: Point, title: string): Plot {
  return {
    x: { title, domain: [VISCOSITY.least, VISCOSITY.most], logarithmic: true },
    y: { title: 'Flow speed', domain: [0, Math.max(SPEED.most, ...limits.map(([, speed]) => speed))] },
    series: [
      { mark: 'area', points: limits, label: 'stable' },
      { mark: 'line', points: limits },
      { mark: 'marker', points: [chosen], label: 'your choice' },
    ],
  };
}

function spectrumPlot({ spectrum }: Stability): Plot {
  const radii = spectrum.map(([, radius]) => radius);
  const [least, most] = [Math.min(0.99, ...radii), Math.max(1, ...radii)];
  const [end] = spectrum[spectrum.length - 1];
  const margin = 0.08 * (most - least);
  return {
    x: { title: 'wavenumber, in radians a cell', domain: [0, end] },
    y: { title: 'Spectral radius', domain: [least - margin, most + margin] },
    series: [
      { mark: 'reference', points: [0, end].map((wavenumber) => [wavenumber, 1]), label: 'no growth' },
      { mark: 'line', points: spectrum },
    ],
  };
}

function readingsOf({ omega, limit, worst }: Stability): HTMLElement {
  return readings([
    ['Small waves are', h('span', { class: worst.stable ? 'good' : 'bad' }, worst.stable ? 'Stable' : 'Unstable')],
    ['Spectral radius', worst.spectralRadius.toFixed(worst.stable || worst.spectralRadius > 1.0001 ? 4 : 7)],
    ...(limit === undefined ? [] : [['Highest stable speed', limit?.toFixed(3) ?? 'None'] satisfies Reading]),
    ['Rate ω', omega.toFixed(4)],
  ]);
}

function captionOf({ limit, direction, worst }: Stability): HTMLElement {
  const waves = worst.stable
    ? `The spectral radius is drawn for waves along ${limit === undefined ? 'x' : 'it'}.`
    : `The wave with k = ${spell(worst.wavevector)} grows fastest, and the spectral radius is drawn through it.`;
  const why = limit === null ? '' : ', the direction that turns unstable first';
  const flow =
    limit === undefined
      ? 'The state is uniform, and its velocity is among its scalars.'
      : `The flow is uniform, along ${spell(direction)}${why}.`;
  return h('p', { class: 'caption' }, `${flow} ${waves} The other rates are those of the scheme.`);
}

export function analysisView(parameters: ParameterValues): View {
  const examineSoon = whenInputPauses(examine);
  const viscosity = slider('Viscosity', VISCOSITY, onInput);
  const sliders = parameters.sliders();
  const state = new ParameterValues();
  const stateSliders = state.sliders('State');
  const speed = slider('Flow speed', SPEED, onInput);
  const [region, spectrum] = [chart(260), chart(260)];
  const [stability, transport] = [outlet(), outlet()];
  const charts = h('div', { class: 'pair' }, region.element, spectrum.element);
  const trouble = h('div');
  const surveyor = new Background();
  let scheme: Summary | undefined;
  let limits: Point[] = [];
  let [expanded, stale] = ['', false];
  const quantity = (): string => (scheme?.carried ? 'Diffusivity' : 'Viscosity');

  function drawRegion(): void {
    region.draw(regionPlot(limits, [viscosity.value(), speed.value()], quantity().toLowerCase()));
  }

  function onInput(): void {
    drawRegion();
    examineSoon();
  }

  function examine(): void {
    if (!scheme) return;
    const fluid = {
      source: scheme.source,
      viscosity: viscosity.value(),
      parameters: parameters.values(),
      state: state.values(),
    };
    const request = { ...fluid, speed: speed.value() };
    stability.update(`Looking for waves that grow in ${scheme.name}`, async (background) => {
      const found = await background.run('findStability', request);
      spectrum.draw(spectrumPlot(found));
      const remark = found.remark !== undefined && notice(sentence({ message: found.remark }));
      return [remark, readingsOf(found), charts, captionOf(found)];
    });
    // The speed of the flow does not enter these.
    if (expanded === JSON.stringify(fluid)) return;
    expanded = JSON.stringify(fluid);
    transport.update('Expanding for long waves', async (background) =>
      (await background.run('describeTransport', fluid)).map(chapter),
    );
  }

  /** A point can take a second, so each is drawn as it comes. */
  async function survey({ source, takesVelocity }: Summary): Promise<void> {
    surveyor.cancel();
    limits = [];
    fill(trouble);
    for (const part of [region, speed]) part.element.hidden = !takesVelocity;
    if (!takesVelocity) return;
    region.element.ariaBusy = 'true';
    drawRegion();
    const values = { parameters: parameters.values(), state: state.values() };
    for (const viscosity of VISCOSITIES) {
      const limit = await surveyor.run('findSpeedLimit', { source, viscosity, ...values });
      if (limit !== undefined) limits.push([viscosity, limit ?? 0]);
      drawRegion();
    }
    region.element.ariaBusy = 'false';
  }

  function renew(): void {
    if (!scheme) return;
    stale = false;
    examine();
    survey(scheme).catch((error) => {
      if (!wasCancelled(error)) fill(trouble, notice(sentence(error)));
    });
  }

  const controls = toolbar(viscosity.element, speed.element, sliders.element, stateSliders.element);
  const element = h('div', { class: 'stack' }, controls, trouble, stability.element, transport.element);
  const renewSoon = whenInputPauses(renew);
  state.onMove(renewSoon);
  parameters.onMove(() => {
    stale = true;
    if (!element.closest('[hidden]')) renewSoon();
  });
  return {
    title: 'Analysis',
    element,
    show(next) {
      scheme = next;
      viscosity.element.querySelector('label')?.replaceChildren(quantity());
      sliders.renew();
      state.adopt(next.state);
      stateSliders.renew();
      renew();
    },
    resume() {
      if (stale) renew();
    },
  };
}
