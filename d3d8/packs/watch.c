#include "watch.h"

#include "log.h"

enum { PERIOD_MS = 400, START_UP_PATIENCE_MS = 300 };

/* A replacement's file stays as it is while the job is pending. */
struct watched_file {
    struct replacement *replacement;
    uint64_t stamp;
};

static void look_at_disk(struct job *job)
{
    struct watch *watch = CONTAINER_OF(job, struct watch, job);
    struct pack_folder *folder = watch->replacements->folder;
    for (struct watched_file *file = watch->files; file < watch->files + watch->file_count; file++)
        file->stamp = pack_folder_stamp(folder, pack_file_path(file->replacement->file));
    watch->has_next_survey = survey_is_outdated(&watch->survey, folder);
    if (watch->has_next_survey)
        survey_take(&watch->next_survey, folder);
}

/* Only files that are being drawn are looked at. The others get their turn when they are. */
static void start_looking(struct watch *watch)
{
    struct replacements *set = watch->replacements;
    watch->files = malloc((set->table.count + 1) * sizeof *watch->files);
    if (!watch->files)
        return;
    watch->file_count = 0;
    struct replacement *replacement;
    for (uint32_t cursor = 0; (replacement = hash_table_next(&set->table, &cursor));)
        if (replacement->file && !replacement->outdated && !replacement->loading &&
            (!replacement->file->archived || !replacement->image) &&
            moment_is_recent(replacement->drawn, *set->now))
            watch->files[watch->file_count++].replacement = replacement;
    watch->started_at = set->now->milliseconds;
    workers_add(set->workers, &watch->job, JOB_FIRST);
}

static void take_findings(struct watch *watch)
{
    for (struct watched_file *file = watch->files; file < watch->files + watch->file_count; file++)
        file->replacement->outdated |= file->stamp && file->stamp != file->replacement->stamp;
    free(watch->files);
    watch->files = NULL;
    if (!watch->has_next_survey)
        return;

    uint32_t count = watch->next_survey.index.key_count;
    if (!watch->survey_count++ || count != watch->survey.index.key_count)
        log_info("Texture packs: files for %u textures", count);
    survey_free(&watch->survey);
    watch->survey = watch->next_survey;
    watch->next_survey = (struct survey){ 0 };
    replacements_follow(watch->replacements, &watch->survey.index);
}

void watch_start(struct watch *watch, struct replacements *replacements)
{
    watch->job.run = look_at_disk;
    watch->replacements = replacements;
    start_looking(watch);
}

void watch_await_first_survey(struct watch *watch)
{
    for (DWORD start = GetTickCount();
         job_is_pending(&watch->job) && GetTickCount() - start < START_UP_PATIENCE_MS;)
        Sleep(1);
    watch_advance(watch);
}

void watch_advance(struct watch *watch)
{
    if (job_is_pending(&watch->job))
        return;
    if (watch->files) {
        take_findings(watch);
    } else if (watch->replacements->now->milliseconds - watch->started_at >= PERIOD_MS) {
        replacements_retry(watch->replacements);
        start_looking(watch);
    }
}

void watch_stop(struct watch *watch)
{
    watch->replacements->folder->closing = true;
    workers_cancel(watch->replacements->workers, &watch->job);
    free(watch->files);
    survey_free(&watch->survey);
    survey_free(&watch->next_survey);
}
