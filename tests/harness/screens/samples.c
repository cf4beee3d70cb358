#include "tests/harness/screens/samples.h"

#include "tests/support/support.h"

typedef struct {
    const char *name, *title, *status, *page, *sentence, *prompt, *controls, *agree, *decline;
    const char *const *ends, *const *points, *const *options;
    const char *strings;
} Language;

static const Language languages[LANGUAGE_COUNT] = {
    {"en", "Counting red objects", "Trial 3 of 24",
     "You will see a cube full of shapes. Count the **red** ones, as *quickly and accurately* as\n"
     "you can. Sizes < 5 & > 2 are common.\n\n## Controls\n\n- Drag with the mouse to turn the "
     "cube.\n- Type the number, then press `Enter`.\n  - `Backspace` corrects it.\n\n"
     "![The cube, from the *front*](figure.png)\n\n1. Look.\n2. Count, and take all the time that "
     "you need to be sure of your answer before you go on.\n3. Answer.",
     "Think of the trials that you have just finished. There are no right or wrong answers.",
     "How many red objects are there?",
     "Drag to turn the scene. Type the number, then press Enter.", "I agree to take part",
     "I do not agree", CHOICES("Very hard", "Very easy"),
     CHOICES("Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree",
             "Strongly agree"),
     CHOICES("With see-through objects", "With solid objects",
             "No preference, or it depended so much on the scene and on the task that I cannot say",
             "Other"),
     ""},
    {"zh", "数一数红色物体", "第 3 题，共 24 题",
     "您将看到一个装满各种形状的立方体。请**又快又准**地数出其中\n红色物体的数量。\n\n## 操作\n\n"
     "- 拖动鼠标可以旋转立方体。\n- 输入数字，然后按 `Enter` "
     "键。\n\n![立方体的正面](figure.png)\n\n"
     "1. 观察。\n2. 计数。\n3. 作答。",
     "请回想您刚刚完成的任务。答案没有对错之分。", "一共有多少个红色物体？",
     "拖动鼠标旋转场景。输入数字后按回车键。", "我同意参加", "我不同意",
     CHOICES("非常困难", "非常容易"), CHOICES("非常不同意", "不同意", "一般", "同意", "非常同意"),
     CHOICES("透明的物体", "不透明的物体", "没有偏好", "其他"),
     "language=zh-CN\nform.continue=继续\nform.confirm=确认\nform.more=下面还有\nform.start=起点"},
    {"ar", "عدّ الأجسام الحمراء", "المحاولة 3 من 24",
     "سترى مكعبًا مليئًا بالأشكال. عدّ الأجسام **الحمراء** بأسرع ما يمكنك وبأكبر قدر من الدقة.\n\n"
     "## التحكم\n\n- اسحب بالفأرة لتدوير المكعب.\n- `Enter` يؤكد العدد الذي كتبته.\n\n"
     "![المكعب من الأمام](figure.png)\n\n1. انظر.\n2. عدّ.\n3. أجب.",
     "فكّر في المحاولات التي أنهيتها للتو. لا توجد إجابات صحيحة أو خاطئة.",
     "كم عدد الأجسام الحمراء؟", "اسحب لتدوير المشهد. اكتب العدد ثم اضغط Enter.",
     "أوافق على المشاركة", "لا أوافق", CHOICES("صعب جدًا", "سهل جدًا"),
     CHOICES("أعارض بشدة", "أعارض", "محايد", "أوافق", "أوافق بشدة"),
     CHOICES("أجسام شفافة", "أجسام معتمة", "لا أفضّل أيًّا منهما", "غير ذلك"),
     "language=ar\ndirection=right-to-left\nform.continue=متابعة\nform.confirm=تأكيد\n"
     "form.more=المزيد في الأسفل\nform.start=البداية"},
};

const char *language_name(int language) {
    return languages[language].name;
}

static const char *figure_folder(void) {
    const char *path = scratch_path("figure.png");
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autoptr(Image) image = image_new(420, 200);
        for (int i = 0; i < 420 * 200 * 4; i++)
            image->pixels[i] = i % 4 == 3 ? 255 : 60 + i / 4 % 420 * (i % 4) / 6;
        g_assert_true(image_write_png(image, path, NULL));
    }
    return scratch_path("");
}

static const char *const *many_options(const Language *words) {
    static const char *options[LANGUAGE_COUNT][MOST_OPTIONS + 1];
    for (int i = 0; i < MOST_OPTIONS; i++)
        options[words - languages][i] = words->options[i % 4];
    return options[words - languages];
}

static Sample question_sample(int index, const Language *words) {
    const Sample samples[] = {
        {"likert", "3", .question = {&likert_response, .maximum = 4, .labels = words->ends}},
        {"likert-labelled", "",
         .question = {&likert_response, .minimum = 1, .maximum = 5, .labels = words->points}},
        {"likert-long", "12", .question = {&likert_response, .maximum = 20, .labels = words->ends}},
        {"slider", "65",
         .question = {&slider_response, .maximum = 100, .step = 5, .labels = words->ends}},
        {"choice", "2", .question = {&choice_response, .optional = true, .labels = words->options}},
        {"multiple", "23", .question = {&multiple_response, .labels = many_options(words)}},
        {"ranking", "31\n", .question = {&ranking_response, .labels = words->options}},
        {"number", "7\n", .question = {&number_response, .minimum = 18, .maximum = 99, .step = 1}},
        {"text", "", .question = {&text_response}},
    };
    Sample sample = samples[index];
    sample.screen = (Screen){SCREEN_QUESTION, index % 2 ? words->title : NULL,
                             index % 3 ? NULL : words->sentence};
    return sample;
}

Sample sample_at(int index, int language) {
    const Language *words = &languages[language];
    static const char *const letters[] = {"C", "K", "R", "X", "Y", NULL};
    static const MapDetails map = {&sample_plan, {{{2, 1, 2}}, 0.5f}};
    const Screen scene = {SCREEN_STIMULUS, words->prompt, words->controls};
    const Sample samples[] = {
        {"page",
         "",
         {SCREEN_PAGE, words->title, words->page, figure_folder(), .buttons = {words->agree}}},
        {"consent",
         "",
         {SCREEN_PAGE, words->title, words->sentence, .buttons = {words->agree, words->decline},
          .deliberate = true}},
        {"break",
         "",
         {SCREEN_PAGE, words->title, words->sentence, .tone = TONE_RIGHT, .buttons = {words->agree},
          .minimum_time = 65}},
        {"alert",
         "",
         {SCREEN_PAGE, words->title, words->sentence, .tone = TONE_ALERT,
          .buttons = {words->options[0], words->options[2], words->options[3]}}},
        {"count", "27", scene, {&number_response, .maximum = INFINITY, .step = 1}},
        {"letters", "", scene, {&choice_response, .labels = letters, .keys = "ckrxy"}},
        {"depth", "", scene, {&choice_response, .labels = words->options}},
        {"find", "", scene, {&button_response}},
        {"click", "", scene, {&click_response}},
        {"hidden", "", scene, {&choice_response, .labels = words->ends}},
        {"fixation", "", {SCREEN_FIXATION}},
        {"map",
         ">",
         {SCREEN_RESPONSE, words->prompt, words->controls},
         {&map_response, .details = &map}},
    };
    int count = G_N_ELEMENTS(samples);
    Sample sample = index < count ? samples[index] : question_sample(index - count, words);
    sample.screen.progress = 0.35;
    sample.screen.status = words->status;
    sample.question.prompt = words->prompt;
    return sample;
}

Rig *sample_open(int index, int language, int width, int height) {
    Sample sample = sample_at(index, language);
    sample.screen.question = &sample.question;
    Rig *rig = rig_new(sample.screen);
    g_assert_true(settings_from_lines(rig->strings, languages[language].strings, NULL));
    rig->description.width = width;
    rig->description.height = height;
    if (g_strv_contains(CHOICES("find", "map", "depth"), sample.name))
        rig_add_cue(rig);
    if (g_strv_contains(CHOICES("depth", "hidden"), sample.name)) {
        rig->screen.marks[rig->screen.mark_count++].label = "A";
        rig->screen.marks[rig->screen.mark_count++].label = "B";
        rig->description.marks[0] = (vec2s){{width * 0.5f, height * 0.4f}};
        rig->description.marks[1] = (vec2s){{width * 0.53f, height * 0.42f}};
    }
    rig_open(rig);
    if (g_str_equal(sample.name, "hidden"))
        form_hide_scene(rig->form);
    return rig;
}
