executable('demo', 'demo/main.c', 'demo/scene.c', 'demo/meshes.c', 'demo/textures.c',
           'demo/water.c')
