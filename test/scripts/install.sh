#!/usr/bin/env bash
# Installs the package outside the checkout, as a user would, and runs the command and the library.
# It needs the npm registry, so it is not part of `npm test`. The git install takes what is committed.
set -euo pipefail
project=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

tarball=$work/$(cd "$project" && npm pack --silent --pack-destination "$work" | tail -n 1)

cd "$work"
echo '{ "type": "module" }' >package.json
npm install --silent "$tarball"
cp node_modules/panelscope/captures/samples/late-porch.sr board.sr

status=0
npx --no panelscope analyze board.sr --panel a027dn02 --frames out --json report.json >summary.txt || status=$?
((status == 1))
grep -q 'R7 = 0x4A' summary.txt
grep -q '"verdict": "fail"' report.json
compgen -G 'out/*.png' >/dev/null

node --input-type=module --eval "
  import { strictEqual } from 'node:assert';
  import { analyze } from 'panelscope';
  import { renderHtml } from 'panelscope/reports';
  const report = await analyze('board.sr', { panel: 'a027dn02', evidence: true });
  strictEqual(report.video[0].hBackPorch, 74);
  strictEqual(renderHtml(report).includes('data:image/png'), true);"

# The viewer serves its whole page from the package, which has no bundler, and leaves no file.
mkdir temporary
TMPDIR=$PWD/temporary node_modules/.bin/panelscope view board.sr --panel a027dn02 --no-open >url.txt 2>viewer.txt &
until grep -qs 'FAIL' viewer.txt; do kill -0 $!; sleep 0.2; done
node --input-type=module --eval "
  import { match } from 'node:assert';
  const url = new URL('$(<url.txt)');
  const textOf = async (path) => (await fetch(new URL(path + url.search + '&revision=1', url))).text();
  match(await textOf('/'), /src=.page\.js/);
  match(await textOf('page.js'), /Save ticket/);
  match(await textOf('page.css'), /--ink.*\.waveform/s);
  match(await textOf('scene'), /R7 = 0x4A/);" || { kill $!; exit 1; }
kill $!
wait $!
rmdir temporary
test ! -e node_modules/esbuild

test -f node_modules/panelscope/dist/types/decoders/index.d.ts
echo 'Installed from a tarball, and ran'

npm install --silent --global --install-links --prefix "$work/global" "git+file://$project"
"$work/global/bin/panelscope" panels | grep a027dn02 >/dev/null
# Built from git, it has the same files.
diff <(cd node_modules/panelscope && find dist -type f | sort) <(cd global/lib/node_modules/panelscope && find dist -type f | sort)
echo 'Installed globally from git, and ran'
