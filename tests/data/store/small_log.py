"""Three work orders, for the tests of editing and re-reading."""

HEAD = "id,date,asset,component,event,cost,Other|"
LOG = (
    HEAD + "W1,2024-01-05,A1,Pump,Failure,10,x|W2,2024-02-05,A11,Pump,Scheduled,20,y|W3,2024-03-05,B2,Hose,Failure,30,z"
)


def number(store, order):
    return store.records().query("id == @order").index[0]


def column(store, name):
    return store.fleet().log.set_index("id")[name].to_dict()
