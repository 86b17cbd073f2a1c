const SETTINGS = ["setting,value", "open,", "single source,no", "budget,"];

/** By sheet: its rows, with commas between the cells. */
export const TEMPLATES = {
  sites: {
    sites: [
      "site,capacity,fixed cost,status,x,y",
      "North,300,900,,20,80",
      "East,250,700,,80,60",
      "South,400,1000,,40,15",
    ],
    customers: [
      "customer,demand,unmet cost,x,y",
      "Ashby,120,,30,90",
      "Brook,150,,70,70",
      "Colby,90,,15,30",
      "Dale,110,,65,20",
    ],
    costs: [
      "site,customer,cost",
      ...["North,Ashby,1.4", "North,Brook,5.1", "North,Colby,5", "North,Dale,7.5"],
      ...["East,Ashby,5.8", "East,Brook,1.4", "East,Colby,7.2", "East,Dale,4.3"],
      ...["South,Ashby,7.6", "South,Brook,6.3", "South,Colby,2.9", "South,Dale,2.5"],
    ],
    settings: SETTINGS,
  },
  network: {
    sites: [
      "site,tier,capacity,fixed cost,minimum throughput,handling cost,status,x,y",
      "Mill,plant,500,1200,,0,,5,55",
      "Works,plant,400,900,,0,,95,45",
      "North,depot,300,400,50,0.2,,35,75",
      "South,depot,300,350,50,0.3,,55,30",
    ],
    "sites by product": [
      "site,product,capacity,handling cost",
      "Mill,Fresh,400,1",
      "Mill,Frozen,150,1.8",
      "Works,Fresh,300,1.2",
    ],
    customers: [
      "customer,product,demand,unmet cost,x,y",
      ...["Ashby,Fresh,90,,30,90", "Ashby,Frozen,30,,30,90", "Brook,Fresh,110,,70,70"],
      ...["Colby,Fresh,70,,15,30", "Colby,Frozen,40,,15,30", "Dale,Fresh,80,,65,15"],
    ],
    costs: [
      "from,to,product,cost,capacity",
      ...[
        "Mill,North,,0.7,unlimited",
        "Mill,South,,1.1,unlimited",
        "Works,North,,1.3,unlimited",
        "Works,South,,0.9,unlimited",
      ],
      ...[
        "North,Ashby,,0.8,unlimited",
        "North,Brook,,1.8,unlimited",
        "North,Colby,,2.5,unlimited",
        "North,Dale,,3.4,unlimited",
      ],
      ...[
        "South,Ashby,,3.3,unlimited",
        "South,Brook,,2.1,unlimited",
        "South,Colby,,2,unlimited",
        "South,Dale,,0.9,unlimited",
      ],
      "Works,Brook,Fresh,2.2,60",
    ],
    settings: SETTINGS,
  },
  projects: {
    projects: [
      "project,value,cost,staff days,department,requires,exclusive group,mandatory",
      "Second oven,410,260,40,Bakery,Power upgrade,,",
      "Power upgrade,-20,60,15,Bakery,,,",
      "Fire doors,0,30,5,Bakery,,,yes",
      "Electric van,150,110,5,Delivery,,van,",
      "Diesel van,120,70,5,Delivery,,van,",
      "Web shop,260,140,60,Sales,,,",
      "Market stall,90,50,25,Sales,,,",
    ],
    limits: [
      "limit on,group,at least,at most",
      "cost,,,600",
      "staff days,,,130",
      "cost,Sales,,150",
      "projects,department,1,",
    ],
  },
} satisfies Record<string, Record<string, string[]>>;

export type TemplateName = keyof typeof TEMPLATES;
