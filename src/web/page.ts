import { analyse } from './analysis.js';
import { compare } from './comparison.js';
import { offerJob } from './job.js';
import { watchSubject } from './subject.js';

watchSubject((subject) => {
  offerJob(subject);
  compare(subject);
  analyse(subject);
});
