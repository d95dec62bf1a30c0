/* Faulty tests, each of which one of the test bed's guards must catch. */
#include "harness/api.h"

#include <vulkan/vulkan_core.h>

TEST(drawing_is_no_check, .fails_with = "checks nothing")
{
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    DEVICE(t, SetRenderState, D3DRS_LIGHTING, FALSE);
    draw_full_quad(t, 0.5f, 0xff00ff00);
    REQUIRE(t, read_target(t).pixels);
}

TEST(a_leaked_device, TAG_ALONE, .fails_with = "the device at its end")
{
    EXPECT_EQ(t, "", IDirect3DDevice8_AddRef(t->device), 2);
}

static void fail_and_exit(struct fixture *t)
{
    FAIL(t, "", "on purpose");
    ExitProcess(0);
}

TEST(a_failure_in_a_child, TAG_NO_DEVICE, .fails_with = "on purpose")
{
    EXPECT_EQ(t, "", await_child(start_child(t, fail_and_exit)), 0);
}

#define VULKAN(function) ((PFN_vk##function)find(instance, "vk" #function))

/* A layer that cannot be loaded is passed over in silence. */
TEST(a_misuse_of_vulkan, TAG_NO_DEVICE | TAG_VALIDATED, .fails_with = "usage-requiredbitmask")
{
    HMODULE vulkan = LoadLibraryA("vulkan-1.dll");
    PFN_vkGetInstanceProcAddr find = (void *)GetProcAddress(vulkan, "vkGetInstanceProcAddr");
    VkInstanceCreateInfo info = { .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO };
    VkInstance instance = VK_NULL_HANDLE;
    REQUIRE(t, VULKAN(CreateInstance)(&info, NULL, &instance) == VK_SUCCESS);

    VkPhysicalDevice gpu;
    uint32_t count = 1;
    VkImageFormatProperties properties;
    VULKAN(EnumeratePhysicalDevices)(instance, &count, &gpu);
    if (EXPECT_EQ(t, "", count, 1))
        (void)VULKAN(GetPhysicalDeviceImageFormatProperties)(
            gpu, VK_FORMAT_B8G8R8A8_UNORM, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL, /* usage */ 0,
            0, &properties);
    VULKAN(DestroyInstance)(instance, NULL);
    FreeLibrary(vulkan);
}
