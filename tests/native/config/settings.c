/* Settings as people type and save them. */
#include "config/keys.h"
#include "config/sources.h"
#include "config/values.h"
#include "harness/native.h"

#include <stdio.h>
#include <string.h>

struct outcome {
    struct options options;
    char in_force[1024];
    char complaints[32 << 10];
    unsigned complaint_count;
};

static void collect(void *context, const char *message)
{
    struct outcome *outcome = context;
    size_t length = strlen(outcome->complaints);
    snprintf(outcome->complaints + length, sizeof outcome->complaints - length, "%s\n", message);
    outcome->complaint_count++;
}

static size_t widen_latin_1(const void *bytes, size_t size, uint16_t *out)
{
    for (size_t i = 0; i < size; i++)
        out[i] = ((const uint8_t *)bytes)[i];
    return size;
}

static const struct outcome *read_bytes(enum settings_form form, const void *bytes, size_t size)
{
    static struct outcome outcome;
    memset(&outcome, 0, sizeof outcome);
    struct option_sources sources = { 0 };
    settings_read(&sources.settings[SOURCE_GAME],
                  &(struct settings_source){ "source", form, collect, &outcome, widen_latin_1 },
                  bytes, size);
    sources_merge(&sources);
    outcome.options = sources.merged;
    settings_show(&outcome.options, outcome.in_force, sizeof outcome.in_force);
    return &outcome;
}

struct reading {
    const char *text;
    const char *in_force;
    const char *complaint; /* a part of the only one, or NULL for none */
};

static void expect_readings(struct fixture *t, enum settings_form form, const struct reading *rows,
                            size_t count)
{
    for (const struct reading *row = rows; row < rows + count; row++) {
        const struct outcome *outcome = read_bytes(form, row->text, strlen(row->text));
        EXPECT_STR(t, row->text, outcome->in_force, row->in_force);
        EXPECT_EQ(t, row->text, outcome->complaint_count, row->complaint != NULL);
        EXPECT_CONTAINS(t, row->text, outcome->complaints, row->complaint ? row->complaint : "");
    }
}

TEST(defaults_are_zero_but_for_a_few)
{
    struct options expected;
    memset(&expected, 0, sizeof expected);
    expected.render_scale = expected.zbias_scale = 1;
    expected.pipeline_cache = expected.texture_packs = true;
    expected.menu_key = KEY_CTRL | KEY_SHIFT | 'O';
    expected.screenshot_key = KEY_CTRL | KEY_SHIFT | 'S';
    const struct outcome *outcome = read_bytes(SETTINGS_FILE, "", 0);
    EXPECT_BYTES(t, "", &outcome->options, &expected, sizeof expected);
    EXPECT_STR(t, "", outcome->in_force, "");
}

TEST(words_reach_their_fields)
{
    static const char text[] = "window=borderless; render_scale=desktop; vsync=on; scaling=integer;"
                               "scaling_filter=sharp; mode_list=short; interpreter=never; hud=on;"
                               "pipeline_cache=off; lod_bias=-0.75; vendor_id=0x10DE; gpu=Radeon";
    const struct options *options = &read_bytes(SETTINGS_LIST, text, strlen(text))->options;
    EXPECT_EQ(t, "", options->window, WINDOW_BORDERLESS);
    EXPECT_NEAR(t, "", options->render_scale, RENDER_SCALE_DESKTOP, 0);
    EXPECT_EQ(t, "", options->vsync, VSYNC_ON);
    EXPECT_EQ(t, "", options->scaling, SCALING_INTEGER);
    EXPECT_EQ(t, "", options->scaling_filter, FILTER_SHARP);
    EXPECT_EQ(t, "", options->mode_list, MODE_LIST_SHORT);
    EXPECT_EQ(t, "", options->interpreter, INTERPRETER_NEVER);
    EXPECT(t, "", options->hud && !options->pipeline_cache);
    EXPECT_NEAR(t, "", options->lod_bias, -0.75, 0);
    EXPECT_EQ(t, "", options->vendor_id, 0x10DE);
    EXPECT_STR(t, "", options->gpu, "Radeon");
}

TEST(spellings)
{
    static const struct reading rows[] = {
        { "\t MSAA\t=  4  ", "msaa = 4", NULL },
        { "Max FPS: 59,94 fps", "max_fps = 59.94", NULL },
        { "RenderScale=1.5x\nlod-bias = -,5", "render_scale = 1.5; lod_bias = -0.5", NULL },
        { "anisotropy = x16\nvideo_memory = 512 MB\nmsaa = +4.0",
          "msaa = 4; anisotropy = 16; video_memory = 512", NULL },
        { "vendor_id = 1002\ndevice_id = 0X4e44", "vendor_id = 0x1002; device_id = 0x4e44", NULL },
        { "hud = TRUE\ntrace = Yes\nvsync = 0\npipeline_cache = disabled",
          "vsync = off; hud = on; pipeline_cache = off; trace = on", NULL },
        { "max_fps = 60\nmax_fps = 0\nmsaa = 4\nmsaa = off\nanisotropy = 2\nanisotropy = Game", "",
          NULL },
        { "\"window\" = 'Windowed'", "window = windowed", NULL },
        { "gpu = \"a; b # c\" # why", "gpu = a; b # c", NULL },
        { "adapter_name = Bob's card ; it's his", "adapter_name = Bob's card", NULL },
        { "gpu = %s%n $(x)", "gpu = %s%n $(x)", NULL },
        { "[Octavo]\n; msaa = 2\n# hud = on\n// trace = on\nmsaa = 8// most\n", "msaa = 8", NULL },
        { "msaa = 4;\rhud = on\r\n\x1A", "msaa = 4; hud = on", NULL },
        { "gpu\u00A0= \u201CArc\u201D\nlod_bias = \u22121\n\uFEFFhud\uFF1D\uFF11",
          "lod_bias = -1; hud = on; gpu = Arc", NULL },
        { "gpu = \xABGr\xFCn \xC3\xA9\xBB\nmsaa\xA0= 2", "msaa = 2; gpu = Gr\u00FCn \u00C3\u00A9",
          "line 1: the file is not UTF-8" },
        { "\uFEFFgpu = \u00E9 # \xFF", "gpu = \u00E9", NULL },
    };
    expect_readings(t, SETTINGS_FILE, rows, ARRAY_SIZE(rows));
}

TEST(mistakes_are_explained_and_the_rest_applies)
{
    static const struct reading rows[] = {
        { "hud=on\r\n\r\nanisotrophy=8\r\nmsaa=2", "msaa = 2; hud = on",
          "source, line 3: there is no option \"anisotrophy\". Did you mean anisotropy?" },
        { "vysnc = on", "", "Did you mean vsync?" },
        { "window = boarderless", "",
          "line 1: window cannot be \"boarderless\": it takes game, windowed or borderless. Did "
          "you mean borderless?" },
        { "render_scale = destkop", "", "Did you mean desktop?" },
        { "msaa = 4\nmsaa = 64", "msaa = 4",
          "line 2: msaa cannot be \"64\": it takes game, or a whole number from 1 to 16.\n" },
        { "msaa = 2.5", "", "whole number" },
        { "msaa = -4", "", "cannot be" },
        { "msaa = 4 8", "", "cannot be" },
        { "msaa =", "", "cannot be \"\"" },
        { "msaa = 4294967300", "", "cannot be" },
        { "render_scale = 0", "", "cannot be" },
        { "render_scale = nan", "", "cannot be" },
        { "max_fps = 1,000", "", "cannot be" },
        { "video_memory = 1.024", "", "whole number" },
        { "video_memory = 4 GB", "", "cannot be" },
        { "hud = -1", "", "off or on" },
        { "hud = 2", "", "off or on" },
        { "msaa 4", "", "has no equals sign. Did you mean msaa = ...?" },
        { "msaa=4;hud=on", "msaa = 4", "\"hud=on\" is a comment" },
        { "declaration = v0 float3, v0 color", "", "registers v0 to v15" },
        { "declaration = v16 float3", "", "registers v0 to v15" },
        { "declaration = v0 float5", "", "registers v0 to v15" },
    };
    expect_readings(t, SETTINGS_FILE, rows, ARRAY_SIZE(rows));
}

TEST(lists)
{
    static const struct reading rows[] = {
        { "msaa=4;hud=on", "msaa = 4; hud = on", NULL },
        { " ;msaa = 2 ;; msaa = 8; ", "msaa = 8", NULL },
        { "\"msaa=4;hud=on\"", "msaa = 4; hud = on", NULL },
        { "gpu='a;b';hud=1", "hud = on; gpu = a;b", NULL },
        { "msaa=4;hood=on;trace=on", "msaa = 4; trace = on",
          "setting 2: there is no option \"hood\"" },
        { "msaa=4,hud=on", "", "msaa cannot be \"4,hud=on\"" },
    };
    expect_readings(t, SETTINGS_LIST, rows, ARRAY_SIZE(rows));
}

static size_t put_unit(uint8_t *out, uint32_t unit, size_t size, bool big_endian)
{
    for (size_t i = 0; i < size; i++)
        out[big_endian ? size - 1 - i : i] = (uint8_t)(unit >> 8 * i);
    return size;
}

TEST(wide_encodings)
{
    static const uint32_t text[] =
        U"\uFEFF# \u8A2D\u5B9A\r\nmsaa = 4\r\ngpu = \u00E9\u4E0A\U0001F3AE";
    for (unsigned form = 0; form < 8; form++) {
        size_t unit_size = form & 1 ? 4 : 2, size = 0;
        bool big_endian = form & 2, marked = form & 4;
        uint8_t bytes[sizeof text];
        for (const uint32_t *code = text + !marked; *code; code++) {
            bool pair = unit_size == 2 && *code > 0xFFFF;
            if (pair)
                size += put_unit(bytes + size, 0xD7C0 + (*code >> 10), 2, big_endian);
            size +=
                put_unit(bytes + size, pair ? 0xDC00 + *code % 1024 : *code, unit_size, big_endian);
        }
        const struct outcome *outcome = read_bytes(SETTINGS_FILE, bytes, size);
        const char *row = ROW("%zu bytes, big-endian %d, marked %d", unit_size, big_endian, marked);
        EXPECT_STR(t, row, outcome->in_force, "msaa = 4; gpu = \u00E9\u4E0A\U0001F3AE");
        EXPECT_STR(t, row, outcome->complaints, "");
    }
}

TEST(limits)
{
    static char text[SETTINGS_MAX_SIZE + 2];
    snprintf(text, sizeof text, "%-*s", SETTINGS_MAX_SIZE + 1, "hud = on");
    EXPECT_STR(t, "at the limit", read_bytes(SETTINGS_FILE, text, SETTINGS_MAX_SIZE)->in_force,
               "hud = on");
    const struct outcome *outcome = read_bytes(SETTINGS_FILE, text, SETTINGS_MAX_SIZE + 1);
    EXPECT_STR(t, "past it", outcome->in_force, "");
    EXPECT_CONTAINS(t, "past it", outcome->complaints, "larger than 64 KiB");

    for (int length = OPTION_TEXT_SIZE - 1; length <= OPTION_TEXT_SIZE; length++) {
        outcome =
            read_bytes(SETTINGS_FILE, text, snprintf(text, sizeof text, "gpu=%0*d", length, 0));
        EXPECT_EQ(t, "long text", strlen(outcome->options.gpu), length % OPTION_TEXT_SIZE);
        EXPECT_EQ(t, "long text", outcome->complaint_count, length == OPTION_TEXT_SIZE);
    }
}

TEST(noise_gets_a_bounded_answer)
{
    static uint8_t noise[SETTINGS_MAX_SIZE];
    static const char last_line[] = "\nhud = on";
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)random_u32(t);
    memcpy(noise + sizeof noise - sizeof last_line, last_line, sizeof last_line);
    const struct outcome *outcome = read_bytes(SETTINGS_FILE, noise, sizeof noise);
    EXPECT_STR(t, "", outcome->in_force, "hud = on");
    EXPECT_EQ(t, "", outcome->complaint_count, 40);
    EXPECT_CONTAINS(t, "", outcome->complaints, "further mistakes are not listed");
}

TEST(the_declaration_option_lays_out_one_stream)
{
    struct vertex_layout layout;
    REQUIRE(t, option_read_layout("v0 float3, V9:Colour v8 short2", &layout));
    EXPECT_EQ(t, "", layout.registers, 0x301);
    EXPECT_EQ(t, "", layout.streams, 1);
    EXPECT(t, "", layout.elements[9].type == VERTEX_COLOR && layout.elements[9].offset == 12);
    EXPECT(t, "", layout.elements[8].type == VERTEX_SHORT2 && layout.elements[8].offset == 16);
}
