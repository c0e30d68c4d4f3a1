/** The entry of a helper of the `wasm` back end in a browser. */
import { follower, type Message } from './team.ts';

const follow = follower(() => postMessage('loaded'));

// A rejection that nobody handles would not reach the leader, which would then wait for ever.
addEventListener('message', ({ data }: MessageEvent<Message>) => follow(data).catch(reportError));
