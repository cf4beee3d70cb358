sightline_library(trials)
sightline_list(trials Task task trials/tasks/task.h
               count_targets identify_pattern find_object count_objects judge_depth pick_target
               same_different match_shape recall_path)
sightline_packages(trials PRIVATE yaml-0.1)
target_link_libraries(trials PUBLIC scenarios db)
