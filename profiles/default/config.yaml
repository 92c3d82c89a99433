# Snakemake reads this by itself. Jobs are alike and ordered by priority, so its solver would only cost time.
scheduler: greedy
# An interrupted job continues from its checkpoint.
rerun-incomplete: true
