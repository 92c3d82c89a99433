# Needs the extra `slurm` and a file system that the nodes share. Every rule states its runtime and memory.
# Add your site's names with --default-resources slurm_account=... slurm_partition=...
executor: slurm
jobs: 100
latency-wait: 60
# A job that was cancelled or timed out continues from its checkpoint.
retries: 2
rerun-incomplete: true
scheduler: greedy
# A job's reason lists its inputs, which for the report fills pages.
quiet: [reason]
