# placard labeling 1
# instance 0f5e4a0aa1860d49
# objective select
1
1
1
1
1
