import { analyse } from './analysis.js';
import { offerJob } from './job.js';
import { watchSubject } from './subject.js';

watchSubject((subject) => {
  offerJob(subject);
  analyse(subject);
});
