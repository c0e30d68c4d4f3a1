/** The view that runs the scheme's own kernel. */
import { channelDisplay } from '../flow/channel.ts';
import { layersDisplay } from '../flow/layers.ts';
import { Player } from '../flow/player.ts';
import { SCENES, type SceneName } from '../flow/scenes.ts';
import { streetDisplay } from '../flow/street.ts';
import { button, menu, segments, slider, toolbar } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { notice, sentence } from '../ui/outlet.ts';
import { type Reading, readings, rounded, whole } from '../ui/readings.ts';
import type { Frame } from '../worker/flow.ts';
import type { Summary } from '../worker/scheme.ts';
import type { View } from './view.ts';

const TITLES = { street: 'Vortex street', channel: 'Channel', layers: 'Shear layers' };
const BACKENDS = { auto: 'Automatic', webgpu: 'WebGPU', wasm: 'WebAssembly' };

function readingsOf({ step, viscosity, mlups }: Frame, scene: SceneName): Reading[] {
  return [
    ['Speed', mlups > 0 ? rounded(mlups) : '–', 'million cells/s'],
    ['Step', whole(step)],
    ['Reynolds number', rounded(SCENES[scene].reynolds(viscosity))],
  ];
}

function runOf({ name }: Summary, { backend, precision, size }: Frame): string {
  const where = `${BACKENDS[backend as keyof typeof BACKENDS] ?? backend} in ${precision}`;
  return `The kernel of ${name}, as derived just now, runs on ${where}, on ${size.join(' × ')} cells.`;
}

export function flowView(): View {
  const displays = { street: streetDisplay(), channel: channelDisplay(), layers: layersDisplay() };
  const scene = segments('Flow', TITLES, () => {
    viscosity.setRange(SCENES[scene.value()].viscosity);
    restart();
  });
  const viscosity = slider('Viscosity', SCENES.street.viscosity, () => {});
  const backend = menu('Back end', BACKENDS, restart);
  const pause = button('', () => setPaused(!player.paused));
  const actions = h('div', { class: 'actions' }, pause, button('Restart', restart));
  const [problem, measured, stage] = [h('div'), h('div'), h('div', { class: 'stage' })];
  const status = h('p', { class: 'activity', role: 'status' });
  const caption = h('p', { class: 'caption' });
  const result = h('div', { class: 'stack' }, measured, stage, caption);
  const controls = toolbar(scene.element, viscosity.element, backend.element, actions);
  const element = h('div', { class: 'stack' }, controls, problem, h('div', { class: 'outlet' }, status, result));
  const player = new Player({ stage: element, viscosity: viscosity.value, onFrame, onError });
  let scheme: Summary | undefined;

  function setPaused(paused: boolean): void {
    player.paused = paused;
    pause.textContent = paused ? 'Run' : 'Pause';
  }

  function setActivity(activity: string): void {
    if (status.textContent !== activity) status.textContent = activity;
    result.ariaBusy = String(activity !== '');
  }

  /** The commonest reasons why a scene cannot run, in the page's terms. The runtime words the others. */
  function obstacleTo({ name, velocities }: Summary): HTMLElement | undefined {
    if (velocities[0].length === 1) return notice(`${name} has one dimension, and these flows need two or three.`);
    if (scene.value() === 'layers' || velocities.flat().every((speed) => Math.abs(speed) <= 1)) return undefined;
    const instead = button('Run the shear layers', () => scene.choose('layers'));
    return notice(`${name} has velocities that skip a cell, so it cannot take walls.`, instead);
  }

  function restart(): void {
    if (!scheme) return;
    const obstacle = obstacleTo(scheme);
    fill(problem, obstacle);
    result.hidden = obstacle !== undefined;
    setActivity(obstacle ? '' : `Deriving and compiling ${scheme.name}…`);
    const setting = { scene: scene.value(), backend: backend.value(), viscosity: viscosity.value() };
    if (obstacle) player.stop();
    else player.start({ source: scheme.source, ...setting });
  }

  function onFrame(frame: Frame, unseen: boolean): void {
    const display = displays[scene.value()];
    if (frame.step === 0 && scheme) {
      fill(stage, display.element);
      fill(caption, `${runOf(scheme, frame)} ${display.describe(frame)}`);
    }
    display.record?.(frame);
    setActivity(unseen ? 'Computing a still picture…' : '');
    if (!unseen) fill(measured, readings([...readingsOf(frame, scene.value()), ...display.draw(frame)]));
  }

  function onError(error: Error): void {
    const diverged = error.name === 'DivergenceError';
    const advice = 'The run has diverged. Try a higher viscosity, or another collision.';
    fill(problem, diverged ? notice(advice, button('Start again', restart)) : notice(sentence(error)));
    result.hidden = !diverged;
    setActivity('');
  }

  setPaused(player.paused);
  return {
    title: 'Flow',
    element,
    show(next) {
      scheme = next;
      restart();
    },
  };
}
