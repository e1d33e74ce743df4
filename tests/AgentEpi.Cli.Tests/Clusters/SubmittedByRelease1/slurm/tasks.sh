#!/bin/bash
#SBATCH --job-name=agentepi-influenza-in-a-boarding-school-1978
#SBATCH --requeue
#SBATCH --array=0-1%1
#SBATCH --open-mode=append
#SBATCH --gres=gpu:1
#SBATCH --partition=gpu
#SBATCH --clusters=far
#SBATCH --exclusive
set -euo pipefail
cd "$STUDY"
inputs=$(mktemp -d)
trap 'rm -rf "$inputs"' EXIT
printf %s 'name = "Influenza in a boarding school, 1978"
description = "763 boys and one case, SIR, beside the observed counts of boys in bed."
days = 30
replicates = 4
seed = 1
format = 1

[population]
size = 763

[initial]
infectious = 1

[disease]
beta = 1.66659
infectious = 2.26224

[[observed]]
series = "I"
label = "Boys in bed"
first_day = 1
values = [3, 6, 25, 75, 227, 296, 258, 236, 192, 126, 71, 28, 11, 7]
' > "$inputs"/scenario.toml
$AGENTEPI run "$inputs"/scenario.toml \
    --tables trajectories,outcomes,summary,deterministic,groups --format csv --device auto --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/2" --resume \
    --out "$STUDY"/old/slurm/shard-"$SLURM_ARRAY_TASK_ID"
