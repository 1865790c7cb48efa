#!/usr/bin/env bash
# One run of placard that survives its job's time limit: it checkpoints, requeues itself and goes on.
#
#   sbatch --nodes=4 --ntasks-per-node=2 --cpus-per-task=32 --time=30 slurm/job.sbatch \
#       runs/roads solve roads.dat --time-limit 7200
#
# That leaves runs/roads.sol and the record runs/roads.json. --time-limit counts all the parts together.
# Partition, account, memory and the like go on sbatch's command line. study.py submits this script as an
# array, with `--list FILE`, and runs it directly where there is no Slurm.
#
#   PLACARD_BIN       the folder of placard and placard-mpi, if they are not in ./build or on the PATH
#   PLACARD_LAUNCHER  starts several ranks: by default "srun --mpi=pmix", or without Slurm "mpirun --bind-to none"
#   PLACARD_RANKS     without Slurm, how many
#
#SBATCH --job-name=placard
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

if [[ ${1-} == --list ]]; then
    run=$(sed -n "$((SLURM_ARRAY_TASK_ID + 1))p" "$2")
    exec >>"$run.log" 2>&1
    mapfile -d '' arguments <"$run.arguments"
elif (($# >= 3)); then
    run=$1
    arguments=("${@:2}")
else
    echo "usage: sbatch [OPTION]... job.sbatch NAME solve|prove INPUT [OPTION]..." >&2
    exit 2
fi

if [[ -e $run.json ]]; then
    echo "$run.json exists, so there is nothing to do"
    exit 0
fi
mkdir -p "$(dirname "$run")"

# Slurm may give only the tasks of each node, as in 2(x3),1.
count_tasks() {
    local group total=0
    for group in ${1//,/ }; do
        [[ $group =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] && total=$((total + BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
    done
    echo "$total"
}
ranks=${SLURM_NTASKS:-$(count_tasks "${SLURM_TASKS_PER_NODE:-${PLACARD_RANKS:-1}}")}
program=placard
launcher=()
if ((ranks > 1)); then
    program=placard-mpi
    default="mpirun --bind-to none"
    [[ -z ${SLURM_JOB_ID-} ]] || default="srun --mpi=pmix"
    read -ra launcher <<<"${PLACARD_LAUNCHER:-$default}"
    launcher+=(-n "$ranks")
    export SRUN_CPUS_PER_TASK=${SLURM_CPUS_PER_TASK:-1} # since Slurm 22.05, srun does not inherit it
fi
folder=${PLACARD_BIN:-build}
[[ ! -x $folder/$program ]] || program=$folder/$program

# The id of an array's last task is also that of the whole array, so a task goes by its index.
job=${SLURM_JOB_ID-}
[[ -z ${SLURM_ARRAY_JOB_ID-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID

# srun answers TERM by killing its ranks, so Slurm signals those. mpirun gives its ranks one second.
child=
stop() {
    if [[ ${launcher[0]-} == *srun ]]; then
        scancel --signal=TERM "$job"
    elif [[ -n $child ]]; then
        kill -TERM "$child"
    fi
}
warned=false
trap 'warned=true; stop' USR1
trap stop TERM INT

"${launcher[@]}" "$program" "${arguments[@]/#--time-limit/--total-time}" \
    --checkpoint "$run.checkpoint" -o "$run.sol" -o "$run.part.json" &
child=$!
# A signal ends `wait` early; only once the run itself has ended is the status its own.
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
status=$?

if ((status == 0)) && ! grep -q '"ending": "stopped"' "$run.part.json"; then
    mv "$run.part.json" "$run.json" && rm -f "$run.checkpoint"
elif $warned && [[ -n $job ]]; then
    echo "requeueing $job"
    scontrol requeue "$job"
else
    exit $((status ? status : 143))
fi
