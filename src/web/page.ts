import { analyse } from './inside/analysis.js';
import { compare } from './levels/comparison.js';
import { offerJob } from './workbench/job.js';
import { watchSubject } from './workbench/subject.js';

watchSubject((subject) => {
  offerJob(subject);
  compare(subject);
  analyse(subject);
});
