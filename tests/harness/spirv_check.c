#include "spirv_check.h"

#include <spirv-tools/libspirv.h>
#include <stdio.h>

const char *spirv_complaint(const uint32_t *words, size_t word_count)
{
    static spv_context context;
    static char complaint[1024];

    if (!context)
        context = spvContextCreate(SPV_ENV_VULKAN_1_1);
    spv_diagnostic diagnostic = NULL;
    if (spvValidateBinary(context, words, word_count, &diagnostic) == SPV_SUCCESS)
        return "";
    snprintf(complaint, sizeof complaint, "%s", diagnostic ? diagnostic->error : "invalid");
    spvDiagnosticDestroy(diagnostic);
    return complaint;
}
