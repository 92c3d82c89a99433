# Snakemake reads this by itself. Jobs are alike and ordered by priority, so its solver would only cost time.
scheduler: greedy
# An interrupted job continues from its checkpoint.
rerun-incomplete: true
# A job's reason lists its inputs, which for the report fills pages.
quiet: [reason]
# Each finished job leaves a timer that wakes the scheduler once in this span, and the run ends that much later.
max-jobs-per-timespan: 200/2s
