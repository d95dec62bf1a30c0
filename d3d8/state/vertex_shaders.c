/* Vertex shaders and FVF codes, which a game passes through the same calls. */
#include "parts.h"
#include "tokens.h"

#define REFUSE_HANDLE(handle) \
    REFUSE(D3DERR_INVALIDCALL, "%#lx is neither a vertex shader nor an FVF code", handle)

const struct created_shader *state_find_vertex_shader(const struct state_store *store, DWORD handle)
{
    return is_shader_handle(handle) ? handle_find(&store->vertex_shaders, handle / 2) : NULL;
}

static void created_shader_destroy(void *object)
{
    struct created_shader *created = object;
    shader_destroy(created->shader.function);
    free(created);
}

void vertex_shaders_destroy(struct state_store *store)
{
    handle_table_destroy(&store->vertex_shaders, created_shader_destroy);
}

/* ---- Creation ---- */

static HRESULT load_declaration(const struct state_store *store, const DWORD *tokens,
                                const struct shader *function, struct vertex_declaration *out)
{
    struct shader_error error;
    if (tokens_parse_declaration(tokens, out, &error)) {
        if (declaration_feeds(out, function, &error))
            return D3D_OK;
        if (function && store->options->declaration[0] &&
            option_read_layout(store->options->declaration, &out->layout))
            return EXCUSE(D3D_OK, "%s, so the option `declaration` takes its place", error.reason);
    }
    return REFUSE(D3DERR_INVALIDCALL, "declaration, token %u: %s", error.token, error.reason);
}

static HRESULT add_shader(struct state_store *store, const DWORD *tokens, struct shader *function,
                          DWORD *out)
{
    struct vertex_declaration declaration;
    HRESULT result = load_declaration(store, tokens, function, &declaration);
    if (FAILED(result))
        return result;

    size_t constants_size = declaration.constant_count * sizeof *declaration.constants;
    size_t tokens_size = declaration.token_count * sizeof *tokens;
    struct created_shader *created = malloc(sizeof *created + constants_size + tokens_size);
    uint32_t number = created ? handle_add(&store->vertex_shaders, created) : 0;
    if (!number) {
        free(created);
        return GIVE_UP(E_OUTOFMEMORY, "no memory for another vertex shader");
    }

    created->shader = (struct vertex_shader){ declaration.layout, declaration.generated, function };
    created->token_count = declaration.token_count;
    created->constant_count = declaration.constant_count;
    memcpy(created->constants, declaration.constants, constants_size);
    created->tokens = memcpy(created->constants + created->constant_count, tokens, tokens_size);
    *out = number * 2 + 1;
    return D3D_OK;
}

HRESULT state_create_vertex_shader(struct state_store *store, const DWORD *declaration,
                                   const DWORD *function_tokens, DWORD *handle)
{
    struct shader *function = NULL;
    HRESULT result = D3D_OK;
    if (function_tokens)
        result = tokens_load_function(store->options, SHADER_VERTEX, function_tokens, &function);
    if (SUCCEEDED(result))
        result = add_shader(store, declaration, function, handle);
    if (FAILED(result))
        shader_destroy(function);
    return result;
}

/* ---- Selection ---- */

/* It may take the place of the current format, so select the result at once. */
static const struct vertex_shader *format_shader(struct state_store *store, DWORD fvf)
{
    const uint32_t golden_ratio = 0x9E3779B9;
    struct cached_format *entry = &store->formats[fvf * golden_ratio >> (32 - FORMAT_CACHE_BITS)];
    if (entry->fvf != fvf) {
        entry->fvf = fvf;
        vertex_layout_from_fvf(fvf, &entry->shader.layout);
    }
    return &entry->shader;
}

/* A block may name a shader that has been deleted since: that selects none. */
static void select_shader(struct state_store *store, DWORD handle)
{
    struct state *state = &store->state;
    if (state->vertex_handle == handle)
        return;

    const struct created_shader *created = state_find_vertex_shader(store, handle);
    const struct vertex_shader *shader = created ? &created->shader : NULL;
    if (handle && !is_shader_handle(handle))
        shader = format_shader(store, handle);

    const struct shader *old_function =
        state->vertex_shader ? state->vertex_shader->function : NULL;
    store->dirty |=
        DIRTY_LAYOUT | (old_function || (shader && shader->function) ? DIRTY_SHADING : 0);
    handle = shader ? handle : 0;
    fingerprint_change(store, KEY_INPUT_VERTEX_SHADER, state->vertex_handle, handle);
    state->vertex_handle = handle;
    state->vertex_shader = shader;
}

/* Declared constants are members of their own, so that the last value recorded wins. */
void put_vertex_shader(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    select_shader(store, member_word(value));
}

HRESULT state_set_vertex_shader(struct state_store *store, DWORD handle)
{
    const struct created_shader *created = state_find_vertex_shader(store, handle);
    if (UNLIKELY(!created && is_shader_handle(handle)))
        return REFUSE_HANDLE(handle);

    HRESULT result = member_set(store, MEMBER_VERTEX_SHADER, put_vertex_shader, 0, &handle);
    for (uint32_t i = 0; created && i < created->constant_count && SUCCEEDED(result); i++)
        result = member_set(store, MEMBER_VERTEX_CONSTANT, put_vertex_constant,
                            created->constants[i].index, &created->constants[i].value);
    return result;
}

void state_delete_vertex_shader(struct state_store *store, DWORD handle)
{
    if (store->state.vertex_handle == handle)
        select_shader(store, 0);
    fingerprint_renew(store); /* its handle may be given to another */
    created_shader_destroy(handle_remove(&store->vertex_shaders, handle / 2));
}
