#include "trials/session/strings.h"

#include "trials/protocol/variables.h"
#include "trials/tasks/task.h"

#include <string.h>

static const Setting session_strings[] = {
    STRING("button.continue", "Continue", "Leaves a page."),
    STRING("button.start", "Start", "Starts a trial."),
    STRING("button.finish", "Finish", "Closes the last page."),
    STRING("consent.title", "Your consent", "Heads the consent page."),
    STRING("consent.agree", "I agree to take part", "Gives consent."),
    STRING("consent.decline", "I do not agree", "Declines."),
    STRING("consent.changed", "**Please read this again. It may have changed since you agreed.**",
           "Above the consent text, when someone resumes after it has changed."),
    STRING("declined.resumed",
           "The study ends here. Please tell the experimenter, who can erase your earlier answers.",
           "Replaces declined.text for someone who resumes."),
    STRING("declined.title", "Thank you for your time", "Heads the page after declining."),
    STRING("declined.text", "Nothing about you has been stored. Please tell the experimenter.",
           "The page after declining."),
    STRING("resume.title", "Welcome back", "Heads the first page of a resumed run."),
    STRING("resume.text", "Your earlier answers are saved. You will carry on where you left off.",
           "The first page of a resumed run."),
    STRING("practice.title", "Practice", "Heads the page before practice, and marks its trials."),
    STRING("practice.text",
           "Try the task and the controls first. Practice does not count, and you may ask "
           "questions.",
           "The page before practice."),
    STRING("practice.pass_mark", "Right answers in a row: {count} of the {total} needed.",
           "Added while practising for a pass mark."),
    STRING("practice.again", "Practise again", "Starts another practice trial."),
    STRING("practice.stop", "Go on to the real trials", "Ends practice."),
    STRING("practice.over", "Practice is over. From now on your answers and times count.",
           "Before the first trial after practice."),
    STRING("trial.status", "Trial {count} of {total}", "Beside the progress bar."),
    STRING("trial.ready",
           "The clock starts when the scene appears. Answer as quickly and accurately as you can.",
           "Before a trial."),
    STRING("task.title", "Your task", "Heads a declared task that has no title."),
    STRING("task.instructions", "Look at what is shown, and answer the question below it.",
           "For a declared task that has no instructions."),
    STRING("task.multiple", "Choose all that apply.", "Below the prompt of a multiple choice."),
    STRING("task.ranking", "Choose them all, in order from first to last.",
           "Below the prompt of a ranking."),
    STRING("task.watch", "Look closely.", "Below a stimulus that is only watched."),
    STRING("feedback.right", "Correct", "Heads feedback on a right answer."),
    STRING("feedback.wrong", "Not quite", "Heads feedback on a wrong answer."),
    STRING("feedback.neutral", "Your answer", "Heads feedback on what is neither right nor wrong."),
    STRING("feedback.solution", "The right answer was **{answer}**.", "After a wrong answer."),
    STRING("feedback.timeout", "Time is up", "Heads the page after a time-out."),
    STRING("break.title", "Time for a break", "Heads a break."),
    STRING("break.text", "Rest your eyes and hands. Carry on when you are ready.", "A break."),
    STRING("end.title", "Thank you", "Heads the last page."),
    STRING("end.text",
           "That was everything, and your answers are saved. Please tell the experimenter.",
           "The last page, if there is no debriefing."),
    STRING("controls.orbit", "Drag with the mouse to turn the scene.", "Below the prompt."),
    STRING("controls.walk", "Drag with the mouse to turn. Walk with the arrow keys.",
           "Below the prompt."),
    STRING("controls.horizontal", "Drag left or right to turn.",
           "With view.navigation horizontal."),
    STRING("controls.vertical", "Drag up or down to turn.", "With view.navigation vertical."),
    STRING("controls.zoom", "Zoom with the wheel.", "Added with view.navigation zoom."),
    STRING("controls.ride", "The view moves by itself.", "Below the prompt."),
    STRING("controls.bend", "Bend the view with the wheel, or Shift and Left or Right.",
           "Added if the view can be bent."),
    STRING("map.prompt", "Where was it? Mark the place on the floor plan.", "Below the map."),
    STRING("map.controls", "Click to place the mark, then confirm it.", "Below the map's prompt."),
    STRING("map.confirm", "Confirm", "Confirms the mark."),
    STRING("pause.title", "Paused", "Heads the page shown when the window loses focus."),
    STRING("pause.text", "The clock is stopped. Carry on when you are ready.", "That page."),
    STRING("quit.title", "Stop the study?", "Heads the question after Esc or closing the window."),
    STRING("quit.text", "The answers so far are saved, and the run can be resumed later.",
           "That question."),
    STRING("quit.stay", "Carry on", "Goes back to the study."),
    STRING("quit.leave", "Stop now", "Ends the session."),
    STRING("problem.title", "Please call the experimenter", "Heads the page when saving fails."),
    STRING("problem.text",
           "The study has paused. Nothing is lost as long as this window stays open.\n\n"
           "**For the experimenter:** {cause}",
           "That page."),
    STRING("problem.retry", "Try again", "Retries."),
    STRING("problem.quit", "The last answer is not saved yet, and stopping now would lose it.",
           "Replaces quit.text while an answer waits."),
    {0},
};

void strings_declare(SettingsRegistry *registry) {
    registry_add(registry, "The course of a run", session_strings);
    for (const Task *const *task = task_list; *task; task++)
        registry_add(registry, "Tasks", (*task)->strings);
}

bool strings_check(const Settings *strings, const char *name, const char *variables,
                   GError **error) {
    const char *original = registry_find(settings_registry(strings), name)->initial;
    const char *text = settings_text(strings, name);
    Location where = settings_location(strings, name);
    if (!*text && original && *original)
        return fail_input(error, where, "the string %s is empty. Write a text, or remove the line.",
                          name);
    g_autofree char *filled = g_str_has_suffix(name, ".prompt") && strncmp(name, "map.", 4) != 0
                                  ? placeholders_fill(text, variables)
                                  : g_strdup(text);
    text = filled;
    for (const char *open = strchr(text, '{'); open; open = strchr(open + 1, '{')) {
        size_t length = 1 + strspn(open + 1, "abcdefghijklmnopqrstuvwxyz_");
        g_autofree char *placeholder = g_strndup(open, length + 1);
        if (length > 1 && open[length] == '}' && (!original || !strstr(original, placeholder)))
            return fail_input(error, where, "the string %s cannot use %s. The original is \"%s\".",
                              name, placeholder, original ? original : "");
    }
    return true;
}
