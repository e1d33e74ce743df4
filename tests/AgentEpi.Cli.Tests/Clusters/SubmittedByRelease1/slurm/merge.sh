#!/bin/bash
#SBATCH --job-name=agentepi-influenza-in-a-boarding-school-1978-merge
#SBATCH --requeue
#SBATCH --mail-type=FAIL
#SBATCH --partition=gpu
#SBATCH --clusters=far
#SBATCH --exclusive
set -euo pipefail
$AGENTEPI submit --collect --out "$STUDY"/old --no-report
