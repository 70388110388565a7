#!/usr/bin/env bash
# Writes a bundle as a Slurm job array, and merges it once every part is done:
#
#   examples/slurm.sh DESIGN OUTPUT_DIR PARTS [more sbatch flags]
#
# The design and the output must be on a file system that all nodes share. TOKENLOOM names the command, if it is not on
# the PATH. A part that is killed can be requeued, or submitted again, at any time.
set -euo pipefail

if [ $# -lt 3 ]; then
  echo "usage: $0 DESIGN OUTPUT_DIR PARTS [sbatch flags]" >&2
  exit 2
fi
export TOKENLOOM="${TOKENLOOM:-tokenloom}" DESIGN="$1" OUTPUT_DIR="$2" PARTS="$3"
shift 3

# The merge is one job, so it gets every flag but --array, however that is spelled.
merge_flags=()
is_array_value=false
for flag in "$@"; do
  if $is_array_value; then
    is_array_value=false
    continue
  fi
  case "$flag" in
    -a | --ar | --arr | --arra | --array) is_array_value=true ;;
    -a?* | --ar=* | --arr=* | --arra=* | --array=*) ;;
    *) merge_flags+=("$flag") ;;
  esac
done

array=$(sbatch --parsable --job-name=tokenloom --array="0-$((PARTS - 1))" --requeue "$@" <<'JOB'
#!/usr/bin/env bash
exec "$TOKENLOOM" generate "$DESIGN" --output-dir "$OUTPUT_DIR" \
  --part "$SLURM_ARRAY_TASK_ID/$PARTS" --workers "${SLURM_CPUS_PER_TASK:-1}"
JOB
)

# Not afterok: Slurm gives that up for good once a task fails, even if it is requeued. The merge does its own checks.
# It comes last, to win over a --dependency that was given for the array.
unset SBATCH_ARRAY_INX
sbatch --job-name=tokenloom-merge ${merge_flags[@]+"${merge_flags[@]}"} --dependency="afterany:${array%%;*}" <<'JOB'
#!/usr/bin/env bash
exec "$TOKENLOOM" merge "$OUTPUT_DIR"
JOB
