// `npm run -s sample-table`: prints the made-up table that the README and the page use.

import { sampleTable } from '../src/web/workbench/sample-table.js';

process.stdout.write(sampleTable());
