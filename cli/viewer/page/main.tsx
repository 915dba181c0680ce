/** The viewer's page. */
import { render } from 'preact';
import { followAddress } from './address.ts';
import { App } from './app.tsx';
import { onKey } from './keys.ts';
import { connect } from './server.ts';

connect();
followAddress();
addEventListener('keydown', onKey);
render(<App />, document.body);
